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

/** Makes one splice that covers every difference between two texts. */
export function spliceOf(before: string, after: string): Splice {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  let tail = 0;
  while (start < shortest && before[start] === after[start]) start++;
  while (start + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}

/** Where the character at an offset is after some splices, none of which replaces that character. */
export function offsetAfter(offset: number, splices: readonly Splice[]): number {
  return splices
    .filter(({ end }) => end <= offset)
    .reduce((moved, { start, end, text }) => moved + text.length - (end - start), offset);
}
