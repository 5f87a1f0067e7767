import { decodeText, type FileTree, MEBIBYTE, type Outcome, unreadable } from "@deplark/bazel";

export const MAX_SOURCE_BYTES = 64 * MEBIBYTE;

/** Reads a source as compilers do: UTF-16 by its byte-order mark, else UTF-8, else Latin-1. */
export function readSourceText(tree: FileTree, path: string): Outcome<string> {
  const bytes = tree.read(path, MAX_SOURCE_BYTES);
  if (bytes.ok) return { ok: true, value: decodeText(bytes.value) };
  return { ok: false, diagnostic: unreadable(path, bytes.reason) };
}
