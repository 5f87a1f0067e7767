import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import { type CoqFacts, readImports } from "./imports.ts";
import { KINDS, LANGUAGE } from "./kinds.ts";
import { LOAD_PATH } from "./load-paths.ts";
import { createResolver } from "./resolve.ts";

export const coq: Analyzer<CoqFacts> = {
  name: LANGUAGE,
  extensions: [".v"],
  kinds: KINDS,
  directives: [LOAD_PATH],
  read: readImports,
  resolver: createResolver,
  conventions,
  // No rule reads the sources of another.
  surface: () => null,
};
