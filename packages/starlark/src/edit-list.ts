import { compareEntries } from "./buildifier-order.ts";
import { commentsAbove, commentsOnLines } from "./comments.ts";
import { editItems } from "./edit-items.ts";
import { type Code, stringCode } from "./print.ts";
import type { Splice } from "./splice.ts";
import { type Style, styleOfList } from "./style.ts";
import { calleeName } from "./traverse.ts";
import type { Expression, ListExpression, StarlarkFile } from "./tree.ts";

/** A call with one string, such as `requirement("requests")`, as an item of a list. */
export interface EntryCall {
  readonly callee: string;
  readonly argument: string;
}

export type Entry = string | EntryCall;

export interface ListEdit {
  readonly add: readonly Entry[];
  readonly remove: ReadonlySet<Expression>;
  /** Whether a list of at most one item may take several lines when it grows. */
  readonly mayExpand: boolean;
}

/** Adds and removes items. In a sorted list, new strings go where buildifier would put them. */
export function editList(
  file: StarlarkFile,
  list: ListExpression,
  style: Style,
  { add, remove, mayExpand }: ListEdit,
): Splice[] {
  const place = placer(file, list);
  const insert = sortEntries(add).map((entry) => ({
    before: typeof entry === "string" ? place(entry) : placeOfCall(list, entry),
    code: entryCode(entry),
  }));
  return editItems(file, list, styleOfList(file, list, style), { insert, remove, mayExpand });
}

/** A new list. Strings are in buildifier's order, and calls follow them. */
export function entryList(entries: readonly Entry[]): Code {
  return { kind: "list", items: sortEntries(entries).map(entryCode) };
}

function sortEntries(entries: readonly Entry[]): Entry[] {
  const strings = entries.filter((each) => typeof each === "string");
  const calls = entries.filter((each) => typeof each !== "string");
  return [
    ...strings.sort(compareEntries),
    ...calls.sort((a, b) => compareCalls(a.argument, b.argument)),
  ];
}

/** The names of packages come in any case, and people sort `Flask` after `attrs`. */
function compareCalls(a: string, b: string): number {
  return compareEntries(a.toLowerCase(), b.toLowerCase());
}

function entryCode(entry: Entry): Code {
  if (typeof entry === "string") return stringCode(entry);
  return { kind: "call", callee: entry.callee, positional: [stringCode(entry.argument)] };
}

/** Buildifier does not sort calls. A new one goes in order among those of its function, or else last. */
function placeOfCall({ items }: ListExpression, { callee, argument }: EntryCall): number {
  const others = items.map((item) => {
    const value = item.kind === "call" && calleeName(item) === callee && item.arguments[0]?.value;
    return value && value.kind === "string" ? value.value : undefined;
  });
  const later = others.findIndex(
    (other) => other !== undefined && compareCalls(argument, other) < 0,
  );
  return later >= 0
    ? later
    : others.findLastIndex((other) => other !== undefined) + 1 || items.length;
}

/**
 * Returns a function that gives the index before which a new string belongs. Buildifier sorts each
 * run of strings on its own, and a comment line or any other item starts a new run.
 */
export function placer(file: StarlarkFile, list: ListExpression): (value: string) => number {
  const values = list.items.map((item) => (item.kind === "string" ? item.value : undefined));
  const startsRun = list.items.map((item, index) => {
    const from = list.items[index - 1]?.end ?? list.start;
    return /\n\s*#/.test(file.text.slice(from, item.start));
  });
  const inOrder = (a: string | undefined, b: string | undefined): boolean =>
    a === undefined || b === undefined || compareEntries(a, b) <= 0;
  const sorted = values.every((value, at) => startsRun[at] || inOrder(values[at - 1], value));
  const comments = [...commentsAbove(file, list), ...commentsOnLines(file, list)];
  if (!sorted || comments.some(({ text }) => /do not sort/i.test(text))) return () => values.length;

  const places = [...values.keys(), values.length];
  return (value) => {
    const allowed = places.filter((index) => {
      return (
        inOrder(values[index - 1], value) && (startsRun[index] || inOrder(value, values[index]))
      );
    });
    const fitting = allowed.filter((index) => inOrder(value, values[index]));
    const besideString = fitting.find(
      (index) => (values[index - 1] ?? values[index]) !== undefined,
    );
    return besideString ?? fitting.at(-1) ?? values.length;
  };
}
