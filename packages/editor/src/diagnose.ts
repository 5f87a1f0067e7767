import { type Diagnostic, errorAt } from "@deplark/bazel";
import type { Location } from "@deplark/starlark";
import { EditError } from "./edit-error.ts";

/** The location of a file as a whole, which is printed without a line. */
export function wholeFile(file: string): Location {
  return { file, line: 0, column: 0 };
}

/**
 * Turns an `EditError` into a diagnostic, at `fallback` if the error has no location. Rethrows any
 * other error.
 */
export function diagnose(error: unknown, fallback: Location, ...details: string[]): Diagnostic {
  if (!(error instanceof EditError)) throw error;
  return errorAt(error.location ?? fallback, "edit", error.reason, ...details);
}
