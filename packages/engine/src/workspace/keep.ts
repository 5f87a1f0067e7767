import {
  commentsAbove,
  commentsOnLines,
  type Span,
  spanAt,
  type StarlarkFile,
} from "@deplark/starlark";

const KEEP = /^#\s*(?:(?:gazelle|deplark):)?keep(?:\s*$|:)/;

/**
 * Whether a `# keep` protects an entry, an attribute or a rule: on the lines above it, after its
 * last line, or after its first line where no smaller part of it stands there.
 */
export function isKept(file: StarlarkFile, node: Span): boolean {
  const at = (offset: number) => commentsOnLines(file, { start: offset, end: offset });
  const opening = at(node.start).filter(({ start }) => {
    return /[([{]\s*$/.test(file.text.slice(node.start, start));
  });
  return [...commentsAbove(file, node), ...opening, ...at(node.end)].some(({ text }) =>
    KEEP.test(text),
  );
}

/** Whether a `# keep` protects a call, or the statement that holds it, such as a comprehension. */
export function isCallKept(file: StarlarkFile, call: Span): boolean {
  const statement = spanAt(file.statements, call.start);
  return isKept(file, call) || (statement !== undefined && isKept(file, statement));
}
