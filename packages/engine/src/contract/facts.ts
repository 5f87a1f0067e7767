import type { Location, Position } from "@deplark/starlark";
import type { Rule } from "./rule.ts";

/** What an analyzer found in one source file. An analyzer may add fields, here and to each import. */
export interface Facts {
  readonly imports: readonly Import[];
  /** Reasons why `imports` may be incomplete. A rule loses no dep while a source has a problem. */
  readonly problems?: readonly Problem[];
  /** Whether the file affects code that does not import it, as global declarations do. */
  readonly isAmbient?: boolean;
}

export interface Import extends Position {
  readonly specifier: string;
  /** Set if the program works without it. It keeps a listed dep, adds none and is never an error. */
  readonly isOptional?: boolean;
  /**
   * The `attributes` of each of its needs that names none. Unlike those of a `Need`, they also hold
   * where a setting or the workspace's other rules give the label.
   */
  readonly attributes?: readonly string[];
}

/**
 * An error is a fault in the file. A warning marks what the compiler accepts but misreads. A note
 * marks valid code that deplark cannot follow.
 */
export interface Problem extends Position {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
}

/** An import, with the file and line that hold it. */
export interface ImportSite {
  readonly specifier: string;
  readonly location: Location;
}

/** A source file, as one rule compiles it. */
export interface SourceFile<Read extends Facts = Facts> {
  readonly rule: Rule;
  readonly path: string;
  readonly facts: Read;
}
