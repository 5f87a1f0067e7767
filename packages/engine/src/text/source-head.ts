import { decodeText } from "@deplark/bazel";

/** How much of a source is read first, for a language whose imports stand at the top. */
export const HEAD_BYTES = 4096;

/** The whole lines among the first bytes of a file. */
export function linesOf(head: Buffer): string {
  return decodeText(head.subarray(0, head.lastIndexOf("\n") + 1));
}
