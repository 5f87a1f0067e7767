import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import { EXTENSIONS } from "./files.ts";
import { type CcFacts, readIncludes } from "./imports.ts";
import { KINDS, LANGUAGE } from "./kinds.ts";
import { createResolver } from "./resolve.ts";
import { DIRECTIVES, SYNONYMS } from "./settings.ts";

export const cc: Analyzer<CcFacts> = {
  name: LANGUAGE,
  aliases: [LANGUAGE, "c", "cpp"],
  optIn: { gazelleExtension: /gazelle_cc\/\/|\/\/language\/cc:/ },
  extensions: EXTENSIONS,
  kinds: KINDS,
  directives: DIRECTIVES,
  synonyms: SYNONYMS,
  read: readIncludes,
  resolver: createResolver,
  conventions,
};
