import type { Location } from "@deplark/starlark";

/** One value for one key, from whichever layer of the configuration. */
export interface Setting {
  readonly key: string;
  readonly words: readonly string[];
  /** The directory whose paths and labels it speaks of. */
  readonly directory: string;
  /** A variable or a flag stands as a file of that name, at line 0. */
  readonly origin: Location;
}

/** The settings in force in a directory. A later one wins over an earlier one. */
export type Settings = readonly Setting[];

export function outsideFiles(name: string): Location {
  return { file: name, line: 0, column: 0 };
}
