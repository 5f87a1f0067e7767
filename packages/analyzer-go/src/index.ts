import type { Analyzer } from "@deplark/engine";
import { conventions } from "./generate/conventions.ts";
import { type GoFacts, readHead, readImports } from "./imports.ts";
import { KINDS, LANGUAGE } from "./kinds.ts";
import { createResolver } from "./resolve.ts";
import { DIRECTIVES, GAZELLE_FLAGS, SYNONYMS } from "./settings.ts";

export const go: Analyzer<GoFacts> = {
  name: LANGUAGE,
  extensions: [".go"],
  kinds: KINDS,
  optIn: { gazelleExtension: /\/\/language\/go:/, isGazelleDefault: true },
  directives: DIRECTIVES,
  synonyms: SYNONYMS,
  gazelleFlags: GAZELLE_FLAGS,
  read: readImports,
  readHead,
  resolver: createResolver,
  conventions,
};
