import { commentsOnLines } from "./comments.ts";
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

/** Removes comments. A comment that stands alone on its line takes the line with it. */
export function removeComments({ text }: StarlarkFile, comments: readonly Comment[]): Splice[] {
  return comments.map(({ start, end }) =>
    startsLine(text, start)
      ? { start: beginOfLine(text, start), end: nextLine(text, end), text: "" }
      : { start: text.slice(0, start).trimEnd().length, end, text: "" },
  );
}

/**
 * Keeps a trailing comment on the line of its span. If the splices break that line after the span,
 * the comment moves to the end of the first new line.
 */
export function holdComment(file: StarlarkFile, splices: Splice[], span: Span): Splice[] {
  const comment = commentsOnLines(file, span).find(({ start }) => start >= span.end);
  const [removal] = comment ? removeComments(file, [comment]) : [];
  if (!removal) return splices;
  const [breaking] = splices
    .filter(
      ({ start, end, text }) => start >= span.end && end <= removal.start && text.includes("\n"),
    )
    .sort((a, b) => a.start - b.start);
  const isRewritten = splices.some(({ start, end }) => start < removal.end && end > removal.start);
  if (!breaking || isRewritten) return splices;
  const moved = file.text.slice(removal.start, removal.end);
  const text = breaking.text.replace(/\r?\n/, (lineBreak) => moved + lineBreak);
  return [...splices.with(splices.indexOf(breaking), { ...breaking, text }), removal];
}
