import { indexFrom } from "@deplark/starlark";

/** A place where a text was shortened. */
export interface Cut {
  /** The offset in the shortened text at which it goes on. */
  readonly start: number;
  /** How many characters of the original were dropped up to there. */
  readonly dropped: number;
}

/** Maps the offsets of a shortened text back to the original. The cuts must be in order. */
export function originFinder(cuts: readonly Cut[]): (offset: number) => number {
  return (offset) => offset + (cuts[indexFrom(cuts, offset + 1) - 1]?.dropped ?? 0);
}
