import type { Location } from "@deplark/starlark";

/** An error fails the run, a warning asks for a look, and a note explains why nothing was done. */
export type Severity = "error" | "warning" | "note";

/** A problem in a user's files: where it is, what it is, and what to do about it. */
export interface Diagnostic {
  readonly severity: Severity;
  /** A stable name for the kind of problem, such as `unresolved-import`. */
  readonly code: string;
  readonly location: Location;
  readonly message: string;
  /** The consequences of the problem and advice on it, one line each. */
  readonly details: readonly string[];
}

/** The location of a problem with a file as a whole. */
export function startOf(file: string): Location {
  return { file, line: 1, column: 1 };
}

export function warningAt(
  location: Location,
  code: string,
  message: string,
  ...details: string[]
): Diagnostic {
  return { severity: "warning", code, location, message, details };
}

export function errorAt(
  location: Location,
  code: string,
  message: string,
  ...details: string[]
): Diagnostic {
  return { severity: "error", code, location, message, details };
}
