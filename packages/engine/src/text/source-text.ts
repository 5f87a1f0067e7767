import { decodeText, type FileTree, MEBIBYTE, type Outcome, unreadable } from "@deplark/bazel";

export const MAX_SOURCE_BYTES = 64 * MEBIBYTE;

/** Reads a source in UTF-16, UTF-8 or Latin-1. */
export function readSourceText(tree: FileTree, path: string): Outcome<string> {
  const bytes = tree.read(path, MAX_SOURCE_BYTES);
  if (bytes.ok) return { ok: true, value: decodeText(bytes.value) };
  return { ok: false, diagnostic: unreadable(path, bytes.reason) };
}
