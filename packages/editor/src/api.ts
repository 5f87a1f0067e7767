// The public part of the editor. The library exports exactly this, so it must stay compatible.
export { openBuildFile } from "./build-file.ts";
export { EditError } from "./edit-error.ts";
export type { BuildFile, Expression, Load, Match, Position, Rule, Value } from "./types.ts";
