import type { Location } from "@deplark/starlark";

/** One value for one key, from whichever layer of the configuration. */
export interface Setting {
  readonly key: string;
  readonly words: readonly string[];
  /** The directory that the paths and labels in the setting are relative to. */
  readonly directory: string;
  /** Where the setting was given. For a variable or a flag, `file` is its name and `line` is 0. */
  readonly origin: Location;
  /** Set for a `gazelle:` directive, which may be meant for Gazelle alone. */
  readonly isShared?: boolean;
}

/** The settings in force in a directory. A later one wins over an earlier one. */
export type Settings = readonly Setting[];

export function outsideFiles(name: string): Location {
  return { file: name, line: 0, column: 0 };
}
