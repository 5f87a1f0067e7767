import {
  addTerms,
  type Code,
  codeOf,
  compareEntries,
  type Expression,
  type ListExpression,
  placer,
  quote,
  selectDict,
  type StringLiteral,
  termsOf,
} from "@deplark/starlark";
import type { Host } from "./draft.ts";
import { EditError } from "./edit-error.ts";
import {
  type Container,
  containerOf,
  indicesOf,
  insertItems,
  type Item,
  remarksOf,
  removeItems,
  setRemarks,
} from "./items.ts";
import { isSameLabel } from "./labels.ts";
import { fill, type Slot } from "./slot.ts";

export type List = Container<ListExpression>;

/** Which lists of a value to look at: those outside any `select()`, those inside one, or both. */
export type Reach = "plain" | "selects" | "all";

export function listNodes(value: Expression | undefined, reach: Reach): ListExpression[] {
  const terms = value ? termsOf(value) : [];
  const branches = terms.flatMap((term) => selectDict(term)?.entries ?? []);
  return [
    ...(reach === "selects" ? [] : terms.filter((term) => term.kind === "list")),
    ...(reach === "plain" ? [] : branches.flatMap((entry) => listNodes(entry.value, "all"))),
  ];
}

export function listsIn(slot: Slot, reach: Reach): List[] {
  return listNodes(slot.read(), reach).map((_, index) => {
    return containerOf(slot.host, () => listNodes(slot.read(), reach)[index]);
  });
}

export function stringsIn(value: Expression | undefined, reach: Reach): StringLiteral[] {
  return listNodes(value, reach).flatMap(({ items }) => items.filter(isString));
}

export function isString(node: Expression): node is StringLiteral {
  return node.kind === "string";
}

/** A test for a string that is one of the values, however its label is spelled. */
export function isAmong(values: readonly string[], pkg: string): (node: Expression) => boolean {
  return (node) => isString(node) && values.some((value) => isSameLabel(node.value, value, pkg));
}

export function takeItem(host: Host, node: Expression): Item {
  return { code: codeOf(host.file, node), remarks: remarksOf(host, node) };
}

/** Decides where new items go in an existing list, or their order in a new list. */
export type Placement = (
  host: Host,
  list: ListExpression | undefined,
  items: readonly Item[],
) => (Item & { readonly before: number })[];

export const atEnd: Placement = (_, list, items) =>
  items.map((item) => ({ ...item, before: list?.items.length ?? 0 }));

/** Places items in buildifier's order if the list is sorted, and otherwise at the end. */
export const inOrder: Placement = (host, list, items) => {
  const place = list ? placer(host.file, list) : () => 0;
  const valueOf = ({ code }: Item): string => (code.kind === "string" ? code.value : "");
  return items
    .toSorted((a, b) => compareEntries(valueOf(a), valueOf(b)))
    .map((item) => ({ ...item, before: place(valueOf(item)) }))
    .sort((a, b) => a.before - b.before);
};

/**
 * Adds items to the first list of a value, except those already in a list outside a `select()`. An
 * added item now applies always, so it is removed from the `select()` branches.
 */
export function addItems(slot: Slot, items: readonly Item[], placement: Placement): void {
  const { host } = slot;
  const present = stringsIn(slot.read(), "plain").map(({ value }) => value);
  const known = present.length;
  const fresh = items.filter(({ code }) => {
    if (code.kind !== "string") return true;
    if (present.some((value) => isSameLabel(value, code.value, host.package))) return false;
    return present.push(code.value);
  });
  if (fresh.length === 0) return;
  removeStrings(slot, "selects", isAmong(present.slice(known), host.package));

  const [list] = listsIn(slot, "plain");
  const insert = placement(host, list?.find(), fresh);
  if (list) {
    insertItems(list, insert, slot.isBlock());
    return;
  }
  appendTerm(slot, { kind: "list", items: insert.map(({ code }) => code) });
  for (const created of listsIn(slot, "plain")) {
    insert.forEach(({ remarks }, index) => remarks && setRemarks(created, index, remarks));
  }
}

/** Appends code to the value with `+`. If the value is missing or `None`, the code replaces it. */
export function appendTerm(slot: Slot, code: Code): void {
  const { host } = slot;
  const value = slot.read();
  if (!value || (value.kind === "identifier" && value.name === "None")) {
    fill(slot, code);
  } else {
    if (!mayBeList(value)) throw new EditError("cannot add to a value that is not a list");
    const terms = { before: [], after: [code], block: slot.isBlock() };
    host.edit(addTerms(host.file, value, host.style, terms));
  }
}

function mayBeList(value: Expression): boolean {
  return termsOf(value).every((term) => {
    if (term.kind === "identifier") return term.name !== "True" && term.name !== "False";
    const branches = selectDict(term)?.entries ?? [];
    return (
      !/^(string|int|float|dict)$/.test(term.kind) &&
      branches.every(({ value }) => mayBeList(value))
    );
  });
}

/** Removes items with their comments, and returns them. */
export function removeStrings(
  slot: Slot,
  reach: Reach,
  test: (node: Expression) => boolean,
): Item[] {
  return listsIn(slot, reach).flatMap((list) => {
    const { items } = list.find();
    const removed = items.filter(test).map((node) => takeItem(slot.host, node));
    removeItems(list, indicesOf(items, test));
    return removed;
  });
}

export function isEmptyList(value: Expression | undefined): boolean {
  return value?.kind === "list" && value.items.length === 0;
}

/** Gives strings new values. Each string keeps its style of quotes. */
export function rewriteStrings(
  host: Host,
  nodes: readonly StringLiteral[],
  rewrite: (value: string, node: StringLiteral) => string,
): void {
  const splices = nodes.flatMap((node) => {
    const value = rewrite(node.value, node);
    if (value === node.value) return [];
    const source = host.file.text.slice(node.start, node.end);
    const mark = source.endsWith("'") ? "'" : '"';
    const isLong =
      source.startsWith(mark.repeat(3)) && !value.includes(mark.repeat(3)) && !value.endsWith(mark);
    const long = value
      .replaceAll("\\", "\\\\")
      .replaceAll("\r", "\\r")
      .replaceAll("\n", host.style.lineBreak);
    const text = isLong ? mark.repeat(3) + long + mark.repeat(3) : quote(value, mark);
    return [{ start: node.start, end: node.end, text }];
  });
  host.edit(splices);
}
