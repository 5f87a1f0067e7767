import { type DepsParameter, type Label, lazy } from "@deplark/bazel";
import {
  type Argument,
  type CallExpression,
  commentsOnLines,
  type Expression,
  keywordArgument,
  type ListExpression,
  selectDict,
  type Span,
  termsOf,
} from "@deplark/starlark";
import { PlatformKeys } from "../resolve/platform-keys.ts";
import type { ResolvedRule } from "../resolve/resolved-rule.ts";
import { keySpeller } from "../resolve/select-keys.ts";
import { isKept } from "../workspace/keep.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { listsOf, type WrittenCall } from "../workspace/written-call.ts";
import { labelOfItem } from "./call-entries.ts";
import { otherUsers } from "./other-users.ts";
import { type PlatformSelect, platformSelectOf } from "./platform-selects.ts";

/** An argument of a call that ends up in the deps of some rules, as the BUILD file has it. */
export interface Slot {
  readonly parameter: DepsParameter;
  /** The rules that get the argument as deps. */
  readonly receivers: readonly ResolvedRule[];
  /** The targets of unknown kinds that get the argument too, with what they may need. */
  readonly otherUsers: () => ReadonlyMap<Label, ResolvedRule>;
  readonly argument: Argument | undefined;
  readonly isKept: boolean;
  /** The list literals among the terms of its value. */
  readonly lists: readonly ListExpression[];
  /** For each `select()` among those terms, the value under every key that is a plain string. */
  readonly selects: readonly ReadonlyMap<string, Expression>[];
  readonly platformSelects: readonly PlatformSelect[];
  readonly entries: readonly SlotEntry[];
}

/** A plain string in a list of the slot, or a call that stands for one. Only these are ever removed. */
export interface SlotEntry {
  readonly label: Label;
  readonly node: Expression;
  readonly list: ListExpression;
  /** The `select()` key that it stands under. */
  readonly key: string | undefined;
  /** Whether a `# keep` protects it, its list or its branch. */
  readonly isKept: boolean;
}

/** The slots of a call, in the order of its parameters. */
export function slotsOf(
  workspace: Workspace,
  call: WrittenCall,
  resolved: readonly ResolvedRule[],
): Slot[] {
  const { layout } = workspace;
  const depsParametersOf = ({ rule }: ResolvedRule): readonly DepsParameter[] =>
    workspace.depsParametersOf(rule.target);
  const depsParameters = new Map(
    resolved.flatMap(depsParametersOf).map((parameter) => [parameter.argument, parameter]),
  );
  const spell = keySpeller(
    layout,
    resolved.map(({ rule }) => rule),
  );

  return [...depsParameters.values()].map((parameter) => {
    const argument = findArgument(call.node, parameter);
    const terms = argument ? termsOf(argument.value) : [];
    const selects = terms.map((term) => branchesOf(term, spell)).filter(({ length }) => length > 0);
    const entriesOf = (value: Expression, branch?: Branch): SlotEntry[] =>
      listsOf(value).flatMap((list) =>
        list.items.flatMap((node) => {
          const label = labelOfItem(workspace, call, node);
          if (!label) return [];
          const holders = [node, list, ...(branch?.holders ?? [])];
          const kept = holders.some((each) => isKept(call.file, each));
          return [{ label, node, list, key: branch?.key, isKept: kept }];
        }),
      );
    const receivers = resolved.filter((each) =>
      depsParametersOf(each).some((own) => own.argument === parameter.argument),
    );
    const keys = receivers[0] && new PlatformKeys(workspace, receivers[0].rule);
    return {
      parameter,
      receivers,
      otherUsers: lazy(() => otherUsers(workspace, parameter, receivers)),
      argument,
      isKept: argument !== undefined && isKept(call.file, argument),
      lists: terms.flatMap(listsOf),
      selects: selects.map((branches) => new Map(branches.map(({ key, value }) => [key, value]))),
      platformSelects: terms.flatMap((term) => (keys && platformSelectOf(keys, term)) ?? []),
      entries: [
        ...terms.flatMap((term) => entriesOf(term)),
        ...selects.flat().flatMap((branch) => entriesOf(branch.value, branch)),
      ],
    };
  });
}

export function isMovable({ file }: WrittenCall, entry: SlotEntry): boolean {
  return !entry.isKept && commentsOnLines(file, entry.node).length === 0;
}

function findArgument(
  call: CallExpression,
  { argument, position }: DepsParameter,
): Argument | undefined {
  if (position === undefined) return keywordArgument(call, argument);
  const leading = call.arguments.slice(0, position + 1);
  return leading.every(({ kind }) => kind === "positional") ? leading[position] : undefined;
}

interface Branch {
  readonly key: string;
  readonly value: Expression;
  /** The branch as a whole, and its `select()`. */
  readonly holders: readonly Span[];
}

function branchesOf(term: Expression, spell: (key: string) => string): Branch[] {
  return (selectDict(term)?.entries ?? []).flatMap(({ key, value }) => {
    const holders = [{ start: key.start, end: value.end }, term];
    return key.kind === "string" ? [{ key: spell(key.value), value, holders }] : [];
  });
}

/** Drops each rule whose slots all have a `# keep`, since deplark reports nothing about such a rule. */
export function unkeptRules<Each extends ResolvedRule>(
  rules: readonly Each[],
  slots: readonly Slot[],
): Each[] {
  return rules.filter((rule) => {
    const own = slots.filter(({ receivers }) => receivers.includes(rule));
    return own.length === 0 || own.some((slot) => !slot.isKept);
  });
}
