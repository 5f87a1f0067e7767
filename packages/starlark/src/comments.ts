import { lineEnd, lineStart, startsLine } from "./lines.ts";
import type { Comment, Span, StarlarkFile } from "./tree.ts";

/** The comments on any line that the span touches. */
export function commentsOnLines({ text, comments }: StarlarkFile, span: Span): Comment[] {
  const from = lineStart(text, span.start);
  const to = lineEnd(text, span.end);
  return comments.filter(({ start }) => from <= start && start < to);
}

/** The whole-line comments directly above a span that starts its line, top first. */
export function commentsAbove({ text, comments }: StarlarkFile, span: Span): Comment[] {
  if (!startsLine(text, span.start)) return [];
  const above: Comment[] = [];
  let line = lineStart(text, span.start);
  for (let index = comments.findLastIndex(({ start }) => start < line); ; index--) {
    const comment = comments[index];
    if (!comment || lineEnd(text, comment.end) + 1 !== line) return above;
    if (!startsLine(text, comment.start)) return above;
    above.unshift(comment);
    line = lineStart(text, comment.start);
  }
}
