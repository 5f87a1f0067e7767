import { compareEntries } from "./buildifier-order.ts";
import { commentsAbove, commentsOnLines } from "./comments.ts";
import { editItems } from "./edit-items.ts";
import { stringCode } from "./print.ts";
import type { Splice } from "./splice.ts";
import { type Style, styleOfList } from "./style.ts";
import type { Expression, ListExpression, StarlarkFile } from "./tree.ts";

export interface ListEdit {
  /** Strings to add. */
  readonly add: readonly string[];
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
  const insert = add
    .toSorted(compareEntries)
    .map((value) => ({ before: place(value), code: stringCode(value) }));
  return editItems(file, list, styleOfList(file, list, style), { insert, remove, mayExpand });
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
