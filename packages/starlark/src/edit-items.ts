import { commentAfter } from "./comments.ts";
import { indentAt, startsLine } from "./lines.ts";
import { type Code, print, shiftLines } from "./print.ts";
import {
  type Bracketed,
  editSequence,
  gapsOf,
  isHugging,
  itemIndent,
  sequenceOf,
} from "./sequence.ts";
import type { Splice } from "./splice.ts";
import type { Style } from "./style.ts";
import type { Span, StarlarkFile } from "./tree.ts";

export interface NewItem {
  /** The index of the original item that it precedes, or the number of items. */
  readonly before: number;
  /** What stands before the value: a key and its colon, or a keyword and its equals sign. */
  readonly head?: string;
  readonly code: Code;
}

export interface ItemsEdit {
  readonly insert?: readonly NewItem[];
  readonly remove?: ReadonlySet<Span>;
  /** Whether a sequence such as `["a"]` may become one item a line when it gets a second item. */
  readonly mayExpand: boolean;
}

/** Inserts and removes the items of a list, the entries of a dict or the arguments of a call. */
export function editItems(
  { text }: StarlarkFile,
  node: Bracketed,
  style: Style,
  { insert = [], remove = new Set(), mayExpand }: ItemsEdit,
): Splice[] {
  const sequence = sequenceOf(node);
  const { length } = sequence.items;
  const hugs = isHugging(text, sequence);
  const expand = mayExpand && hugs && length <= 1 && length + insert.length - remove.size > 1;
  const lineIndent = mayExpand && length === 0 ? indentAt(text, sequence.open) : undefined;
  const indent = hugs && !expand ? lineIndent : itemIndent(text, sequence, style);
  const printed = insert.map(({ before, head = "", code }) => {
    return { before, text: head + print(code, style, indent) };
  });
  return editSequence(text, sequence, style, { insert: printed, remove, expand });
}

/** Puts an item on lines of its own, so that a comment beside it clearly belongs to that item. */
export function isolateItem(
  file: StarlarkFile,
  node: Bracketed,
  item: Span,
  style: Style,
): Splice[] {
  const { text } = file;
  const sequence = sequenceOf(node);
  if (isHugging(text, sequence)) {
    return editSequence(text, sequence, style, { insert: [], remove: new Set(), expand: true });
  }
  const newLine = style.lineBreak + itemIndent(text, sequence, style);
  const breakAt = (start: number, end: number): Splice => ({ start, end, text: newLine });
  const splices: Splice[] = [];
  if (!startsLine(text, item.start)) {
    splices.push(breakAt(text.slice(0, item.start).trimEnd().length, item.start));
  }
  const [, comma = "", space = "", next] =
    /^([ \t]*,|)([ \t]*)(\S?)/.exec(text.slice(item.end)) ?? [];
  if (next && !commentAfter(file, item)) {
    const start = item.end + comma.length;
    splices.push(breakAt(start, start + space.length));
  }
  return splices;
}

/** Puts a lone item back on the line of its brackets, unless a comment is between the brackets. */
export function joinItems({ text }: StarlarkFile, node: Bracketed): Splice[] {
  const sequence = sequenceOf(node);
  const [item, second] = sequence.items;
  if (!item || second || isHugging(text, sequence)) return [];
  if (gapsOf(text, sequence).some((gap) => gap.includes("#"))) return [];
  const [from, to] = [indentAt(text, item.start), indentAt(text, sequence.open)];
  const joined = shiftLines(text.slice(item.start, item.end), from, to);
  return [{ start: sequence.open + 1, end: sequence.close, text: joined }];
}
