import { BUILD_FILE_NAMES, childPath, makeLabel, shortLabel } from "@deplark/bazel";
import {
  addTerms,
  appendStatement,
  applySplices,
  type Argument,
  type Code,
  compareEntries,
  editCall,
  editList,
  ensureLoad,
  type Expression,
  keywordArgument,
  type ListExpression,
  parse,
  removeStatement,
  ruleCode,
  type Splice,
  type StarlarkFile,
  startsLine,
  stringCode,
  stringList,
  styleOf,
} from "@deplark/starlark";
import type { AddedEntry, RuleChange } from "../plan.ts";
import { BUILD_FILE_NAME } from "../settings/core-directives.ts";
import { RULE_VISIBILITY } from "../settings/generate-directives.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { listsOf } from "../workspace/written-call.ts";
import type { Amendment, NewEntry, NewRule, Revision } from "./revision.ts";

/** The new text of a BUILD file, with the revision that it applies. */
export interface Rewrite {
  readonly path: string;
  readonly before: string | null;
  readonly after: string;
  readonly rules: readonly RuleChange[];
}

export function rewrite(workspace: Workspace, revision: Revision): Rewrite {
  const pkg = revision.package;
  const existing = workspace.layout.buildFile(pkg);
  const [name = "BUILD.bazel"] = BUILD_FILE_NAME.get(workspace.settings(pkg)) ?? BUILD_FILE_NAMES;
  const path = existing ?? childPath(pkg, name);
  const read = existing === undefined ? undefined : workspace.buildText(existing);
  const before = read?.ok ? read.value : null;

  const amendments = [...revision.amendments.values()].sort(
    (a, b) => a.call.node.open - b.call.node.open,
  );
  let text = applySplices(before ?? "", amendments.flatMap(editsOf));
  const edit = (make: (file: StarlarkFile) => readonly Splice[]): void => {
    const parsed = parse(path, text);
    if (parsed.ok) text = applySplices(text, make(parsed.file));
  };

  // Calls are deleted from the end of the file backwards, so that the earlier ones keep their
  // positions.
  for (const { call } of amendments.filter(({ isDeleted }) => isDeleted).reverse()) {
    const index = call.file.statements.findIndex(({ start }) => start === call.node.start);
    edit((file) =>
      file.statements.slice(index, index + 1).flatMap((each) => removeStatement(file, each)),
    );
  }
  const created = [...revision.created.values()].sort((a, b) => {
    if (a.values) return 0;
    return Number(a.isTest) - Number(b.isTest) || (a.name < b.name ? -1 : 1);
  });
  for (const rule of created) {
    const { kind, load } = rule.home;
    edit((file) => appendStatement(file, codeOf(workspace, pkg, rule)));
    // If the file already calls this rule without loading it, the new call needs no `load` either.
    const isCalled = workspace.package(pkg)?.targets.some(({ call }) => call.callee === kind);
    if (load !== undefined && !isCalled) edit((file) => ensureLoad(file, load, kind));
  }

  const rules = [
    ...amendments
      .filter(({ added, values, removed }) => added.length + values.size + removed.length > 0)
      .map(describeAmendment),
    ...created.map(({ name, home, entries }): RuleChange => {
      const [label, location] = [
        shortLabel(makeLabel(pkg, name)),
        { file: path, line: 1, column: 1 },
      ];
      return {
        label,
        kind: home.kind,
        location,
        action: "created",
        added: entries.map(describeEntry),
        removed: [],
      };
    }),
  ];
  return { path, before, after: text, rules };
}

function valuesOf(entries: readonly NewEntry[]): Map<string, Code> {
  return new Map(
    entries.map(({ argument, isSingle, text }) => {
      const texts = entries.filter((each) => each.argument === argument).map((each) => each.text);
      return [argument, isSingle ? stringCode(text) : stringList(texts.sort(compareEntries))];
    }),
  );
}

function codeOf(workspace: Workspace, pkg: string, rule: NewRule): Code {
  const { name, home, isTest, entries, values } = rule;
  if (values) return ruleCode(home.kind, [["name", stringCode(name)], ...values]);
  const hasDefault = workspace.package(pkg)?.defaults.default_visibility !== undefined;
  const usual = hasDefault ? [] : ["//visibility:public"];
  const visibility = isTest ? [] : (RULE_VISIBILITY.get(workspace.settings(pkg)) ?? usual);
  const others = Object.entries(home.attributes ?? {}).map(([key, value]): [string, Code] => {
    return [
      key,
      typeof value === "string"
        ? stringCode(value)
        : { kind: "identifier", name: value ? "True" : "False" },
    ];
  });
  const attributes = new Map([["name", stringCode(name)], ...others, ...valuesOf(entries)]);
  if (visibility.length > 0)
    attributes.set("visibility", stringList(visibility.toSorted(compareEntries)));
  return ruleCode(home.kind, attributes);
}

function editsOf({ call: { file, node }, added, values, removed, isDeleted }: Amendment): Splice[] {
  if (isDeleted) return [];
  const style = styleOf(file, node);
  const splices: Splice[] = [];
  const always = added.filter(({ branches }) => !branches);
  const add = new Map([...valuesOf(always), ...values]);
  const gone = new Set<Expression>(removed.map((each) => each.node));
  const growth = new Map<ListExpression, string[]>(
    removed.flatMap(({ list }) => (list ? [[list, []]] : [])),
  );

  for (const [name, code] of add) {
    const argument = keywordArgument(node, name);
    if (!argument) continue;
    add.delete(name);
    const [list] = listsOf(argument.value);
    const block = startsLine(file.text, argument.start);
    if (list)
      growth.set(
        list,
        always.filter((each) => each.argument === name).map(({ text }) => text),
      );
    else
      splices.push(...addTerms(file, argument.value, style, { before: [], after: [code], block }));
  }
  for (const { text, branches } of added) {
    for (const list of branches?.values() ?? [])
      growth.set(list, [...(growth.get(list) ?? []), text]);
  }
  const mayExpand = file.text.slice(node.start, node.end).includes("\n");
  for (const [list, texts] of growth) {
    const remove = new Set(list.items.filter((item) => gone.has(item)));
    splices.push(...editList(file, list, style, { add: texts, remove, mayExpand }));
  }
  const remove = new Set<Argument>(node.arguments.filter(({ value }) => gone.has(value)));
  return add.size + remove.size === 0
    ? splices
    : [...splices, ...editCall(file, node, style, { add, remove })];
}

function describeEntry({ label, argument, imports, branches }: NewEntry): AddedEntry {
  const conditions = [...(branches?.keys() ?? [])];
  return { label: shortLabel(label), attribute: argument, conditions, imports };
}

function describeAmendment({ rule: { target }, added, removed, isDeleted }: Amendment): RuleChange {
  const { callee, name = target.name, location } = target.call;
  return {
    label: shortLabel(makeLabel(target.package, name)),
    kind: callee,
    location,
    action: isDeleted ? "deleted" : "updated",
    added: added.map(describeEntry),
    removed: removed.map(({ label, argument }) => {
      return { label: shortLabel(label), attribute: argument.name.name, conditions: [] };
    }),
  };
}
