import type { Span } from "./tree.ts";

/** The index of the first span that starts at or after an offset. The spans must be in order. */
export function indexFrom(spans: readonly Pick<Span, "start">[], offset: number): number {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.start ?? offset) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The span that holds an offset, among spans that are in order and do not overlap. */
export function spanAt<Each extends Span>(
  spans: readonly Each[],
  offset: number,
): Each | undefined {
  const span = spans[indexFrom(spans, offset + 1) - 1];
  return span && offset < span.end ? span : undefined;
}
