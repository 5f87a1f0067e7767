import type { Span } from "./tree.ts";

/** Replaces a span of the original text. An empty span inserts. */
export interface Splice extends Span {
  readonly text: string;
}

/** Applies splices that do not overlap. Insertions at one offset keep their order. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = "";
  let done = 0;
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (splice.start < done) throw new Error(`edits overlap at offset ${splice.start}`);
    result += text.slice(done, splice.start) + splice.text;
    done = splice.end;
  }
  return result + text.slice(done);
}
