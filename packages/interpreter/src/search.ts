import { spend, spendOnScan } from "./meter.ts";

/** A native search can cost the product of both lengths, so it seeks only a prefix of this length. */
const HEAD = 16;

/** The offset of the first occurrence that starts at or after `from`, or -1. */
export function findFirst(text: string, part: string, from = 0): number {
  const head = part.slice(0, HEAD);
  for (let start = from; start + part.length <= text.length;) {
    const at = text.indexOf(head, start);
    spendOnScan((at < 0 ? text.length : at) - start);
    if (at < 0 || standsAt(text, part, at)) return at;
    start = at + 1;
  }
  return -1;
}

/** The offset of the last occurrence that ends at or before `end`, or -1. */
export function findLast(text: string, part: string, end = text.length): number {
  const head = part.slice(0, HEAD);
  for (let start = end - part.length; start >= 0;) {
    const at = text.lastIndexOf(head, start);
    spendOnScan(start - at);
    if (at < 0 || standsAt(text, part, at)) return at;
    start = at - 1;
  }
  return -1;
}

export function standsAt(text: string, part: string, at: number): boolean {
  spend(1 + Math.min(part.length, text.length) / 8);
  return at >= 0 && text.startsWith(part, at);
}

/** The pieces around the first `most` occurrences. An empty part occurs at every offset. */
export function splitFirst(text: string, part: string, most: number): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let from = 0; pieces.length < most;) {
    const at = findFirst(text, part, from);
    if (at < 0) break;
    pieces.push(text.slice(start, at));
    start = at + part.length;
    from = part === "" ? at + 1 : start;
  }
  pieces.push(text.slice(start));
  return pieces;
}

/** The pieces around the last `most` occurrences of a part that is not empty. */
export function splitLast(text: string, part: string, most: number): string[] {
  const pieces: string[] = [];
  let end = text.length;
  while (pieces.length < most) {
    const at = findLast(text, part, end);
    if (at < 0) break;
    pieces.push(text.slice(at + part.length, end));
    end = at;
  }
  pieces.push(text.slice(0, end));
  return pieces.reverse();
}
