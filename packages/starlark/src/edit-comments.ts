import { beginOfLine, nextLine } from "./edit-file.ts";
import { indentAt, lineEnd, startsLine } from "./lines.ts";
import type { Splice } from "./splice.ts";
import type { Style } from "./style.ts";
import type { Comment, Span, StarlarkFile } from "./tree.ts";

/** Puts comment lines, each with its `#`, above the line on which a span starts. */
export function addCommentsAbove(
  { text }: StarlarkFile,
  span: Span,
  style: Style,
  lines: readonly string[],
): Splice[] {
  const start = beginOfLine(text, span.start);
  const indent = indentAt(text, span.start);
  return lines.map((line) => ({ start, end: start, text: indent + line + style.lineBreak }));
}

/** Puts a comment at the end of the line on which a span ends. That line must have none. */
export function addCommentAfter({ text }: StarlarkFile, span: Span, comment: string): Splice[] {
  const line = text.slice(span.end, lineEnd(text, span.end));
  const start = span.end + line.trimEnd().length;
  return [{ start, end: span.end + line.replace(/\r$/, "").length, text: `  ${comment}` }];
}

/** Removes comments, with the line of each that has one to itself. */
export function removeComments({ text }: StarlarkFile, comments: readonly Comment[]): Splice[] {
  return comments.map(({ start, end }) =>
    startsLine(text, start)
      ? { start: beginOfLine(text, start), end: nextLine(text, end), text: "" }
      : { start: text.slice(0, start).trimEnd().length, end, text: "" },
  );
}
