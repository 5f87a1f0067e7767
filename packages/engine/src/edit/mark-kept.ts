import { parseStarlark } from "@deplark/bazel";
import {
  addCommentAfter,
  addCommentsAbove,
  applySplices,
  commentsOnLines,
  expressionsOf,
  isolateItem,
  type ListExpression,
  offsetAfter,
  type Span,
  type Splice,
  type StarlarkFile,
  type Style,
  styleOf,
} from "@deplark/starlark";
import type { Change } from "../decide/decision.ts";

/**
 * Gives the text of a file after `edits`, with a `# keep` on each entry that the changes keep. Each
 * such entry gets a line of its own, where its comment protects no other entry.
 */
export function markKept(
  before: string,
  edits: readonly Splice[],
  changes: readonly Change[],
): string {
  let text = before;
  const history: (readonly Splice[])[] = [];
  function edit(splices: readonly Splice[]): void {
    text = applySplices(text, splices);
    history.push(splices);
  }

  edit(edits);
  for (const { call, keeps = [] } of changes) {
    const style = styleOf(call.file, call.node);
    for (const [{ entry }, reason] of keeps) {
      const find = (): Found =>
        findEntry(call.file.path, text, history.reduce(offsetAfter, entry.node.start));
      const { file, list, item } = find();
      edit(isolateItem(file, list, item, style));
      edit(comment(find(), style, `# keep: ${reason}`));
    }
  }
  return text;
}

interface Found {
  readonly file: StarlarkFile;
  readonly list: ListExpression;
  readonly item: Span;
}

function findEntry(path: string, text: string, offset: number): Found {
  const parsed = parseStarlark(path, { ok: true, value: text });
  for (const list of parsed.ok ? expressionsOf(parsed.value) : []) {
    if (!parsed.ok || list.kind !== "list") continue;
    const item = list.items.find(({ start }) => start === offset);
    if (item) return { file: parsed.value, list, item };
  }
  throw new Error(`${path} has no entry at offset ${offset}`);
}

/** The end of the line may be taken by a comment for a tool. */
function comment({ file, item }: Found, style: Style, text: string): Splice[] {
  return commentsOnLines(file, item).length > 0
    ? addCommentsAbove(file, item, style, [text])
    : addCommentAfter(file, item, text);
}
