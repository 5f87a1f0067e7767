import {
  insertStatement,
  isDirective,
  scanComments,
  startsLine,
  withComments,
} from "@deplark/starlark";
import type { Draft } from "./draft.ts";
import type { Site } from "./site.ts";

const COMMENT_LINE = /^[ \t\ufeff]*(#.*)/gm;

/**
 * Runs an edit, and puts back each directive that went with the code beside it. A directive speaks
 * for the whole directory, and not for the rule that happens to stand below it. Give `site` if the
 * edit touches no other call.
 */
export function keepDirectives<Result>(draft: Draft, edit: () => Result, site?: Site): Result {
  if (site && !holdsDirective(site)) return edit();
  const before = draft.text;
  const result = edit();
  const lost = lostDirectives(before, draft.text);
  if (lost.length === 0) return result;

  let changedAt = 0;
  while (before[changedAt] === draft.text[changedAt]) changedAt++;
  const next = draft.file.statements.find(({ end }) => end > changedAt);
  const code = { kind: "verbatim", text: lost.join("\n") } as const;
  const splices = insertStatement(draft.file, code, next ? { before: next } : "end");
  // A file that the edit has emptied no longer shows which line ends it had.
  const lineBreak = /\r?\n/.exec(before)?.[0] ?? "\n";
  draft.edit(splices.map((each) => ({ ...each, text: each.text.replace(/\r?\n/g, lineBreak) })));
  return result;
}

function holdsDirective({ file, call }: Site): boolean {
  const { start, end } = withComments(file, call);
  return directiveLines(file.text.slice(start, end)).size > 0;
}

function lostDirectives(before: string, after: string): string[] {
  if (before === after) return [];
  const lost = directiveLines(before);
  if (lost.size > 0) for (const line of directiveLines(after)) lost.delete(line);
  if (lost.size === 0) return [];
  // The quick search above also finds lines within strings.
  return scanComments(before)
    .filter(({ start, text }) => startsLine(before, start) && lost.has(text))
    .map(({ text }) => text);
}

function directiveLines(text: string): Set<string> {
  const lines = Array.from(text.matchAll(COMMENT_LINE), ([, line = ""]) => line);
  return new Set(lines.filter(isDirective));
}
