import type { Analyzer } from "@deplark/engine";
import { conventions } from "./generate/conventions.ts";
import { type PythonFacts, readImports } from "./imports.ts";
import { KINDS, LANGUAGE } from "./kinds.ts";
import { createResolver } from "./resolve.ts";
import { DIRECTIVES, SYNONYMS } from "./settings.ts";

export const python: Analyzer<PythonFacts> = {
  name: LANGUAGE,
  aliases: ["py"],
  optIn: { gazelleExtension: /python_gazelle_plugin|rules_python\/\/gazelle/ },
  extensions: [".py", ".pyi"],
  kinds: KINDS,
  directives: DIRECTIVES,
  synonyms: SYNONYMS,
  read: readImports,
  resolver: createResolver,
  conventions,
  // What one rule imports can keep a dep of another, but where the imports stand cannot.
  surface: ({ imports, problems = [], hasCode, dottedNames, exported }) => [
    imports.map((each) => ({ ...each, line: 0, column: 0 })),
    [...new Set(problems.map(({ message }) => message))],
    dottedNames,
    exported,
    hasCode,
  ],
};
