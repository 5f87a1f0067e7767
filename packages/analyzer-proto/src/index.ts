import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import { type ProtoFacts, readImports } from "./imports.ts";
import { KINDS, LANGUAGE } from "./kinds.ts";
import { createResolver } from "./resolve.ts";
import { IMPORT_PREFIX, MODE, STRIP_IMPORT_PREFIX, SYNONYMS } from "./settings.ts";

export const proto: Analyzer<ProtoFacts> = {
  name: LANGUAGE,
  extensions: [".proto", ".protodevel"],
  kinds: KINDS,
  directives: [MODE, STRIP_IMPORT_PREFIX, IMPORT_PREFIX],
  synonyms: SYNONYMS,
  read: readImports,
  resolver: createResolver,
  conventions,
  // No rule reads the sources of another.
  surface: () => null,
  related: { generatorWords: ["grpc", "proto"], outputSuffixes: ["pb"] },
};
