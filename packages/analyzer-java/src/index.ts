import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import { type JavaFacts, readImports } from "./imports.ts";
import { KINDS, LANGUAGE } from "./kinds.ts";
import { createResolver } from "./resolve.ts";
import { DIRECTIVES, SYNONYMS } from "./settings.ts";

export const java: Analyzer<JavaFacts> = {
  name: LANGUAGE,
  namespace: LANGUAGE,
  extensions: [".java"],
  kinds: KINDS,
  optIn: { gazelleExtension: /rules_jvm\/\/java\/gazelle/ },
  directives: DIRECTIVES,
  synonyms: SYNONYMS,
  read: readImports,
  resolver: createResolver,
  conventions,
  // Whether a jar may be removed depends on the packages that any source imports.
  surface: ({ imports, ...declarations }) => [
    { ...declarations, problems: declarations.problems?.length },
    imports.filter(({ form }) => form !== "simple").map(({ specifier }) => specifier),
  ],
  related: { labelAttributes: ["plugins", "exported_plugins"] },
};
