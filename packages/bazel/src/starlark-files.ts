import { decode, parse, type StarlarkFile } from "@deplark/starlark";
import { type Diagnostic, errorAt, startOf } from "./diagnostic.ts";
import { type FileTree, MEBIBYTE } from "./file-tree.ts";

const MAX_STARLARK_BYTES = 16 * MEBIBYTE;

export type Outcome<Value> =
  | { readonly ok: true; readonly value: Value }
  | { readonly ok: false; readonly diagnostic: Diagnostic };

export function unreadable(path: string, reason: string): Diagnostic {
  const advice = "Make it readable, or leave it out with: # deplark:exclude PATH";
  return errorAt(startOf(path), "unreadable", `cannot read it: ${reason}`, advice);
}

export function readStarlark(tree: FileTree, path: string): Outcome<string> {
  const bytes = tree.read(path, MAX_STARLARK_BYTES);
  if (bytes.ok) return { ok: true, value: decode(bytes.value) };
  return { ok: false, diagnostic: unreadable(path, bytes.reason) };
}

export function parseStarlark(path: string, text: Outcome<string>): Outcome<StarlarkFile> {
  if (!text.ok) return text;
  const parsed = parse(path, text.value);
  if (parsed.ok) return { ok: true, value: parsed.file };
  const advice = "Fix the file and run again. Until then, deps that involve it stay as they are.";
  return { ok: false, diagnostic: errorAt(parsed.location, "syntax", parsed.message, advice) };
}
