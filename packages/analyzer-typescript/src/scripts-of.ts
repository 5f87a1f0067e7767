import type { Rule } from "@deplark/engine";
import { SCRIPTS } from "./imports.ts";

/** The sources of a rule that are scripts on disk, and so can be read. */
export function scriptsOf({ sources }: Rule): string[] {
  return sources
    .filter(({ path, isOnDisk }) => isOnDisk && SCRIPTS.some((ending) => path.endsWith(ending)))
    .map(({ path }) => path);
}
