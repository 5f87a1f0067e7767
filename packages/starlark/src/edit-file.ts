import { commentsAbove, commentsBelow, withComments } from "./comments.ts";
import { lineEnd, lineStart, startsLine } from "./lines.ts";
import { type Code, print } from "./print.ts";
import type { Splice } from "./splice.ts";
import { styleOf } from "./style.ts";
import type { Span, StarlarkFile, Statement } from "./tree.ts";

/** Where a new statement goes. With `tight`, a blank line is added only beside a comment. */
export type StatementPlace =
  | "start"
  | "end"
  | { readonly before: Statement; readonly tight?: boolean }
  | { readonly after: Statement; readonly tight?: boolean };

/** Adds a statement at the end of the file. */
export function appendStatement(file: StarlarkFile, code: Code): Splice[] {
  return insertStatement(file, code, "end");
}

/** Adds a top-level statement in the file's style, never between a statement and its comments. */
export function insertStatement(file: StarlarkFile, code: Code, place: StatementPlace): Splice[] {
  const { text } = file;
  const style = styleOf(file);
  const { lineBreak } = style;
  const line = print(code, style, "") + lineBreak;
  const at = (offset: number, inserted: string): Splice[] => [
    { start: offset, end: offset, text: inserted },
  ];

  if (place === "start") {
    const top = beginOfLine(text, 0);
    return at(top, line + (isBlankAt(text, top) ? "" : lineBreak));
  }
  if (place === "end") {
    const ending = text.slice(text.trimEnd().length);
    const breaks = text.trim() === "" ? 2 : ending.split("\n").length - 1;
    const missing = Math.max(2 - breaks, /[ \t]$/.test(text) ? 1 : 0);
    return at(text.length, lineBreak.repeat(missing) + line);
  }
  const between =
    "before" in place ? commentsAbove(file, place.before) : commentsBelow(file, place.after);
  const gap = place.tight && between.length === 0 ? "" : lineBreak;
  if ("before" in place) {
    return at(beginOfLine(text, linesOf(file, place.before).start), line + gap);
  }
  const end = lineEnd(text, linesOf(file, place.after).end);
  if (end === text.length) return at(end, lineBreak + gap + line);
  return at(end + 1, gap + line + (isBlankAt(text, end + 1) ? "" : gap));
}

/** The span of a statement, its comments, and the statements that `;` joins to it. */
function linesOf(file: StarlarkFile, statement: Statement): Span {
  const { text, statements } = file;
  const index = statements.indexOf(statement);
  const leads = ({ start }: Statement): boolean => startsLine(text, start);
  const first = statements.slice(0, index + 1).findLast(leads) ?? statement;
  const next = statements.findIndex((other, at) => at > index && leads(other));
  const last = statements.at(next < 0 ? -1 : next - 1) ?? statement;
  return withComments(file, { start: first.start, end: last.end });
}

/**
 * Removes a top-level statement, and the blank lines that would be left over. Comments outside the
 * span stay; pass `withComments` of the statement to take them too.
 */
export function removeStatement({ text }: Pick<StarlarkFile, "text">, statement: Span): Splice[] {
  const cut = (start: number, end: number): Splice[] => [{ start, end, text: "" }];
  const rest = text.slice(statement.end, lineEnd(text, statement.end));
  const separator = /^[ \t]*;?[ \t]*/.exec(rest)?.[0] ?? "";
  if (!startsLine(text, statement.start)) {
    return cut(text.lastIndexOf(";", statement.start), statement.end);
  }
  if (rest.slice(separator.length).trim() !== "") {
    return cut(statement.start, statement.end + separator.length);
  }

  let start = beginOfLine(text, statement.start);
  let end = nextLine(text, statement.end);
  const top = beginOfLine(text, 0);
  const followsBlank = (): boolean => start > top && isBlankAt(text, beginOfLine(text, start - 1));
  if (start === top || followsBlank()) {
    while (end < text.length && isBlankAt(text, end)) end = nextLine(text, end);
  }
  while (end === text.length && followsBlank()) start = beginOfLine(text, start - 1);
  return cut(start, end);
}

/** Like `lineStart`, but past a byte-order mark. */
export function beginOfLine(text: string, offset: number): number {
  return lineStart(text, offset) || Number(text.startsWith("\ufeff"));
}

export function nextLine(text: string, offset: number): number {
  return Math.min(lineEnd(text, offset) + 1, text.length);
}

function isBlankAt(text: string, offset: number): boolean {
  return text.slice(offset, lineEnd(text, offset)).trim() === "";
}
