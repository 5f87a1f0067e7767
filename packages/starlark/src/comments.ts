import { lineEnd, lineStart, startsLine } from "./lines.ts";
import { indexFrom } from "./spans.ts";
import type { Comment, Span, StarlarkFile } from "./tree.ts";

/** The comments on any line that the span touches. */
export function commentsOnLines({ text, comments }: StarlarkFile, span: Span): Comment[] {
  const from = lineStart(text, span.start);
  const to = lineEnd(text, span.end);
  return comments.slice(indexFrom(comments, from), indexFrom(comments, to));
}

/** The whole-line comments directly above a span that starts its line, top first. */
export function commentsAbove({ text, comments }: StarlarkFile, span: Span): Comment[] {
  if (!startsLine(text, span.start)) return [];
  const above: Comment[] = [];
  let line = lineStart(text, span.start);
  for (let index = indexFrom(comments, line) - 1; ; index--) {
    const comment = comments[index];
    if (!comment || lineEnd(text, comment.end) + 1 !== line) return above;
    if (!startsLine(text, comment.start)) return above;
    above.unshift(comment);
    line = lineStart(text, comment.start);
  }
}

/** The comment that follows a span on its line, with at most a comma between. */
export function commentAfter({ text, comments }: StarlarkFile, span: Span): Comment | undefined {
  const comment = comments[indexFrom(comments, span.end)];
  return comment && /^[ \t]*,?[ \t]*$/.test(text.slice(span.end, comment.start))
    ? comment
    : undefined;
}

/** The whole-line comments directly below a statement, unless they lead into the next one. */
export function commentsBelow({ text, comments }: StarlarkFile, statement: Span): Comment[] {
  const below: Comment[] = [];
  let line = lineEnd(text, statement.end) + 1;
  for (let index = indexFrom(comments, line); ; index++) {
    const comment = comments[index];
    if (!comment || !/^[ \t]*$/.test(text.slice(line, comment.start))) break;
    below.push(comment);
    line = lineEnd(text, comment.end) + 1;
  }
  return text.slice(line, lineEnd(text, line)).trim() === "" ? below : [];
}

/** A statement with the comments that belong to it: above it, after it and below it. */
export function withComments(file: StarlarkFile, statement: Span): Span {
  const last = commentsBelow(file, statement).at(-1) ?? commentAfter(file, statement) ?? statement;
  return { start: (commentsAbove(file, statement)[0] ?? statement).start, end: last.end };
}

/** The whole-line comments between an item in brackets and what precedes it, blank lines or not. */
export function commentsBefore({ text, comments }: StarlarkFile, item: Span): Comment[] {
  const before: Comment[] = [];
  let next = item.start;
  for (let index = indexFrom(comments, next) - 1; ; index--) {
    const comment = comments[index];
    if (!comment || !startsLine(text, comment.start)) return before;
    if (text.slice(comment.end, next).trim() !== "") return before;
    before.unshift(comment);
    next = comment.start;
  }
}

const DIRECTIVE = /^#\s*(?:aspect|deplark|gazelle):(?!keep\b)\w/;

/** Whether the text of a comment is a setting for its directory, such as `# gazelle:exclude out`. */
export function isDirective(comment: string): boolean {
  return DIRECTIVE.test(comment);
}

const FOR_TOOLS =
  /^#\s*(?:(?:go\/)?keep[ -]sorted\b|do not sort\b|@un(?:sorted|used)\b|LINT\.\w|(?:buildifier|buildozer|gazelle|deplark|copybara):)/i;

/** Whether a comment speaks to a tool, and so says nothing about why the code beside it is there. */
export function isToolComment({ text }: Comment): boolean {
  return FOR_TOOLS.test(text);
}
