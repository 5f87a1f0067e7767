import type { Feed, Label, Layout } from "@deplark/bazel";
import {
  type Argument,
  type CallExpression,
  type Expression,
  keywordArgument,
  type ListExpression,
  type StarlarkFile,
  type StringLiteral,
  termsOf,
} from "@deplark/starlark";
import type { Analysis } from "./analyze.ts";
import { isKept } from "./keep.ts";

/** An argument of a call that feeds deps, as it is written. */
export interface Slot {
  readonly feed: Feed;
  /** The rules whose deps it reaches. */
  readonly fed: readonly Analysis[];
  readonly argument: Argument | undefined;
  readonly isKept: boolean;
  /** The list literals among the terms of its value. */
  readonly lists: readonly ListExpression[];
  /** For each `select()` among them, the value of every key that is a plain string. */
  readonly selects: readonly ReadonlyMap<string, Expression>[];
  readonly entries: readonly SlotEntry[];
}

/** A plain string in a list of the slot. Only these are ever removed. */
export interface SlotEntry {
  readonly label: Label;
  readonly node: StringLiteral;
  readonly list: ListExpression;
  /** The `select()` key that it stands under. */
  readonly key: string | undefined;
}

export interface WrittenCall {
  readonly file: StarlarkFile;
  readonly node: CallExpression;
  readonly package: string;
}

/** The slots of a call, in the order of its parameters. */
export function slotsOf(layout: Layout, call: WrittenCall, analyses: readonly Analysis[]): Slot[] {
  const feedsOf = ({ rule }: Analysis): readonly Feed[] => rule.target.feeds;
  const feeds = new Map(analyses.flatMap(feedsOf).map((feed) => [feed.argument, feed]));

  return [...feeds.values()].map((feed) => {
    const argument = findArgument(call.node, feed);
    const terms = argument ? termsOf(argument.value) : [];
    const selects = terms.flatMap(branchesOf);
    const entriesOf = (value: Expression, key?: string): SlotEntry[] =>
      listsOf(value).flatMap((list) =>
        list.items.flatMap((node) => {
          const label = node.kind === "string" && layout.parseLabel(node.value, call.package);
          return label ? [{ label, node, list, key }] : [];
        }),
      );
    return {
      feed,
      fed: analyses.filter((each) => feedsOf(each).some((own) => own.argument === feed.argument)),
      argument,
      isKept: argument !== undefined && isKept(call.file, argument),
      lists: terms.flatMap(listsOf),
      selects,
      entries: [
        ...terms.flatMap((term) => entriesOf(term)),
        ...selects.flatMap((select) =>
          [...select].flatMap(([key, value]) => entriesOf(value, key)),
        ),
      ],
    };
  });
}

function findArgument(call: CallExpression, { argument, position }: Feed): Argument | undefined {
  if (position === undefined) return keywordArgument(call, argument);
  const leading = call.arguments.slice(0, position + 1);
  return leading.every(({ kind }) => kind === "positional") ? leading[position] : undefined;
}

export function listsOf(value: Expression): ListExpression[] {
  return termsOf(value).filter((term) => term.kind === "list");
}

function branchesOf(term: Expression): Map<string, Expression>[] {
  if (term.kind !== "call" || term.callee.kind !== "identifier") return [];
  const dict = term.arguments[0]?.value;
  if (term.callee.name !== "select" || dict?.kind !== "dict") return [];
  const branches = dict.entries.flatMap(({ key, value }) =>
    key.kind === "string" ? [[key.value, value] as const] : [],
  );
  return [new Map(branches)];
}
