import { isUtf8 } from "node:buffer";
import { type FileTree, MEBIBYTE, type Outcome, unreadable } from "@deplark/bazel";

export const MAX_SOURCE_BYTES = 64 * MEBIBYTE;

/** Reads a source as compilers do: UTF-16 by its byte-order mark, else UTF-8, else Latin-1. */
export function readSourceText(tree: FileTree, path: string): Outcome<string> {
  const bytes = tree.read(path, MAX_SOURCE_BYTES);
  if (bytes.ok) return { ok: true, value: decodeSource(bytes.value) };
  return { ok: false, diagnostic: unreadable(path, bytes.reason) };
}

export function decodeSource(bytes: Buffer): string {
  const [first, second, third] = bytes;
  const wide = (): Buffer => Buffer.from(bytes.subarray(2, bytes.length & ~1));
  if (first === 0xff && second === 0xfe) return wide().toString("utf16le");
  if (first === 0xfe && second === 0xff) return wide().swap16().toString("utf16le");
  const start = first === 0xef && second === 0xbb && third === 0xbf ? 3 : 0;
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1", start);
}
