import { indentAt, lineStart, startsLine } from "./lines.ts";
import { shiftLines } from "./print.ts";
import type { Splice } from "./splice.ts";
import type { Style } from "./style.ts";
import type { CallExpression, DictExpression, ListExpression, Span } from "./tree.ts";

/** Items between brackets: a list, a dict or the arguments of a call. */
export interface Sequence {
  /** The offsets of the two brackets. */
  readonly open: number;
  readonly close: number;
  readonly items: readonly Span[];
}

export type Bracketed = ListExpression | DictExpression | CallExpression;

export function sequenceOf(node: Bracketed): Sequence {
  const close = node.end - 1;
  if (node.kind === "call") return { open: node.open, close, items: node.arguments };
  return { open: node.start, close, items: node.kind === "list" ? node.items : node.entries };
}

export interface Insertion {
  /** The index of the original item that the new one precedes, or the number of items. */
  readonly before: number;
  readonly text: string;
}

export interface SequenceEdit {
  readonly insert: readonly Insertion[];
  readonly remove: ReadonlySet<Span>;
  /** Puts each item on a line of its own. Only for a sequence that `isHugging`. */
  readonly expand: boolean;
}

/** A gap is what lies between two items: white space, comments and at most one comma. */
interface Layout {
  readonly items: (Span | string)[];
  /** The gaps before, between and after the items. */
  readonly gaps: string[];
  /** The line break and indent that come before a new item. */
  readonly newLine: string;
  /** The separator for two items that have no line break between them yet. */
  readonly separator: string;
  readonly finalComma: boolean;
}

/** A comment at the top that tells a tool how to order all the items, and so must stay at the top. */
const ORDER_HEADING = /^\s*#[ \t]*(?:(?:go\/)?keep[ -]sorted|do not sort|@unsorted)[^\r\n]*/i;

const UP_TO_COMMA = /^((?:\s|\\|#[^\n]*\n)*),/;

/**
 * Inserts and removes items by rewriting only the gaps beside them, so every comment survives and
 * the splices never overlap an edit inside an item that stays. The exception is `expand`, which
 * indents an item of several lines.
 */
export function editSequence(
  text: string,
  sequence: Sequence,
  style: Style,
  edit: SequenceEdit,
): Splice[] {
  const layout = readLayout(text, sequence, style, edit);
  edit.insert
    .toSorted((a, b) => a.before - b.before)
    .forEach(({ before, text: item }, earlier) => insert(layout, before + earlier, item));
  for (const item of edit.remove) remove(layout, layout.items.indexOf(item));
  if (edit.expand) {
    const closing = style.lineBreak + indentAt(text, sequence.open);
    layout.gaps.fill(`,${closing}${style.indent}`);
    layout.gaps[0] = closing + style.indent;
    const last = layout.items.at(-1);
    const isUnpacked = typeof last === "object" && text[last.start] === "*";
    layout.gaps[layout.items.length] = (style.finalComma && !isUnpacked ? "," : "") + closing;
  }
  if (layout.items.length === 0 && !layout.gaps[0]?.includes("#")) layout.gaps[0] = "";
  const moved = edit.expand ? layout.items.flatMap((item) => indentItem(text, item, style)) : [];
  return [...toSplices(text, sequence, layout), ...moved];
}

function indentItem(text: string, item: Span | string, style: Style): Splice[] {
  if (typeof item === "string") return [];
  const { start, end } = item;
  const indented = shiftLines(text.slice(start, end), "", style.indent);
  return indented.length === end - start ? [] : [{ start, end, text: indented }];
}

/** The gaps before, between and after the items, so one more than there are items. */
export function gapsOf(text: string, { open, close, items }: Sequence): string[] {
  return [...items, { start: close }].map(({ start }, index) => {
    return text.slice(items[index - 1]?.end ?? open + 1, start);
  });
}

/** Whether the gaps hold no line break. An item may still span several lines itself. */
export function isHugging(text: string, sequence: Sequence): boolean {
  return !gapsOf(text, sequence).some((gap) => gap.includes("\n"));
}

/** The indent that an item of the sequence has when it starts a line. */
export function itemIndent(text: string, sequence: Sequence, style: Style): string {
  const leading = sequence.items.findLast(({ start }) => startsLine(text, start));
  if (leading) return indentAt(text, leading.start);
  const [first] = sequence.items;
  return first && !isHugging(text, sequence)
    ? text.slice(lineStart(text, first.start), first.start).replace(/[^\t]/g, " ")
    : indentAt(text, sequence.open) + style.indent;
}

function readLayout(text: string, sequence: Sequence, style: Style, edit: SequenceEdit): Layout {
  const { items } = sequence;
  const gaps = gapsOf(text, sequence);
  // `**kwargs` takes no trailing comma in any style, so an item that replaces it may need one.
  const last = items.at(-1);
  const closing = gaps.at(-1) ?? "";
  const losesStar = last && text[last.start] === "*" && edit.remove.has(last);
  if (losesStar && style.finalComma && closing.includes("\n") && !UP_TO_COMMA.test(closing)) {
    gaps[items.length] = `,${closing}`;
  }
  const newLine = style.lineBreak + itemIndent(text, sequence, style);
  const between = items.length > 1 ? (gaps.at(-2) ?? "") : ", ";
  const separator = between.includes("\n") ? `,${newLine}` : between;
  const finalComma = items.length > 0 ? UP_TO_COMMA.test(gaps.at(-1) ?? "") : style.finalComma;
  return { items: [...items], gaps, newLine, separator, finalComma };
}

function insert(layout: Layout, index: number, item: string): void {
  const { items, gaps, newLine, separator } = layout;
  const gap = gaps[index] ?? "";
  const comma = UP_TO_COMMA.exec(gap)?.[0].length ?? 0;
  const lineBreak = gap.slice(comma).search(/\r?\n/);
  let parts: [string, string];
  if (lineBreak >= 0) {
    // A comment on the previous line stays there, and those below stay above the next item.
    const opening = index > 0 && comma === 0 ? "," : "";
    const closing = index < items.length || layout.finalComma ? "," : "";
    const split = (index === 0 && ORDER_HEADING.exec(gap)?.[0].length) || comma + lineBreak;
    parts = [opening + gap.slice(0, split) + newLine, closing + gap.slice(split)];
  } else if (items.length === 0) {
    parts = [gap, gap];
  } else {
    parts = index === items.length ? [separator, gap] : [gap, separator];
  }
  items.splice(index, 0, item);
  gaps.splice(index, 1, ...parts);
}

function remove({ items, gaps }: Layout, index: number): void {
  const [previous = "", next = ""] = gaps.slice(index, index + 2).map(withoutBackslashes);
  const last = index === items.length - 1;
  const before = UP_TO_COMMA.test(next) ? previous : previous.replace(UP_TO_COMMA, "$1");
  const after = next.replace(UP_TO_COMMA, "$1");
  const ownLine = /\r?\n[ \t]*$/.exec(before);
  const endsLine = /^[ \t]*\r?\n/.test(after);
  let gap: string;
  if (ownLine && endsLine) {
    gap = before.slice(0, ownLine.index) + after.replace(/^[ \t]*/, "");
    // Buildifier allows a blank line only above a comment, and not right after the bracket.
    if (index === 0 && !before.includes("#")) gap = gap.replace(/^\s*?(\r?\n[ \t]*)(?=\S|$)/, "$1");
  } else if (last) {
    gap = before.includes("#") ? before + after.trimStart() : before.trimEnd() + after;
  } else if (!ownLine && /\n/.test(after) && (index > 0 || after.includes("#"))) {
    gap = before.trimEnd() + after;
  } else {
    gap = before + after.trimStart();
  }
  items.splice(index, 1);
  gaps.splice(index, 2, gap);
}

/**
 * Drops backslashes before line breaks. Within brackets they have no effect, and one would be a
 * syntax error if its line break were removed.
 */
function withoutBackslashes(gap: string): string {
  return gap.replace(/(#[^\n]*)|[ \t]*\\/g, "$1");
}

function toSplices(text: string, sequence: Sequence, { items, gaps }: Layout): Splice[] {
  const splices: Splice[] = [];
  let start = sequence.open + 1;
  let replacement = "";
  [...items, { start: sequence.close, end: sequence.close }].forEach((item, index) => {
    replacement += gaps[index] ?? "";
    if (typeof item === "string") {
      replacement += item;
      return;
    }
    if (replacement !== text.slice(start, item.start)) {
      splices.push({ start, end: item.start, text: replacement });
    }
    start = item.end;
    replacement = "";
  });
  return splices;
}
