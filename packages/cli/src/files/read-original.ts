import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, errorAt, type Outcome, startOf } from "@deplark/bazel";
import { decode } from "@deplark/starlark";

/** A file's text such that writing it gives the same bytes, or `null` if there is no such file. */
export function readOriginal(root: string, path: string): Outcome<string | null> {
  if (!attempt(() => lstatSync(join(root, path))).ok) return { ok: true, value: null };
  const bytes = attempt(() => readFileSync(join(root, path)));
  if (bytes.ok && !bytes.value.includes(0)) return { ok: true, value: decode(bytes.value) };
  const reason = bytes.ok ? "it is UTF-16 or binary, and init adds only to UTF-8" : bytes.reason;
  const advice = "Put that right and run deplark init again.";
  return {
    ok: false,
    diagnostic: errorAt(startOf(path), "unreadable", `cannot read it: ${reason}`, advice),
  };
}
