/** An offset in a shortened text, and how many characters of the original were dropped before it. */
export type Cut = readonly [offset: number, dropped: number];

/** Maps the offsets of a shortened text back to the original. The cuts must be in order. */
export function originFinder(cuts: readonly Cut[]): (offset: number) => number {
  return (offset) => {
    let low = 0;
    let high = cuts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((cuts[middle]?.[0] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return offset + (cuts[low - 1]?.[1] ?? 0);
  };
}
