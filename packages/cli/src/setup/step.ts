import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, type Diagnostic, errorAt, type Outcome, startOf } from "@deplark/bazel";
import { decode, type Location } from "@deplark/starlark";
import type { TextChange } from "../reporters/patch.ts";

/** What `init` would do to one file. */
export interface Addition extends TextChange {
  /** What the file gains, as in "the script update-deps". */
  readonly gains: string;
}

/** Each part of `init` gives additions, and diagnostics for what it has to leave. */
export type Step = Addition | Diagnostic;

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

/** The build copies the templates next to the code. */
export function readTemplate(name: string): string {
  return readFileSync(join(import.meta.dirname, "templates", name), "utf8");
}

/** Something that the user may want to do by hand, since `init` overwrites nothing. */
export function warning(location: Location, message: string, advice: string): Diagnostic {
  return { severity: "warning", code: "init", location, message, details: [advice] };
}
