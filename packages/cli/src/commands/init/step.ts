import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "@deplark/bazel";
import type { Location } from "@deplark/starlark";
import type { TextChange } from "../../reporters/patch.ts";

/** What `init` would do to one file. */
export interface Addition extends TextChange {
  /** What the file gains, as in "the script update-deps". */
  readonly gains: string;
}

/** Each part of `init` gives additions, and diagnostics for what it has to leave. */
export type Step = Addition | Diagnostic;

/** The build copies the templates next to the code. */
export function readTemplate(name: string): string {
  return readFileSync(join(import.meta.dirname, "templates", name), "utf8");
}

/** Something that the user may want to do by hand, since `init` overwrites nothing of theirs. */
export function warning(location: Location, message: string, advice: string): Diagnostic {
  return { severity: "warning", code: "init", location, message, details: [advice] };
}

/** Something that the user may want to know, although the setup works as it is. */
export function note(location: Location, message: string, advice: string): Diagnostic {
  return { ...warning(location, message, advice), severity: "note" };
}
