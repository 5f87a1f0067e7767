import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import type { ScriptFacts } from "./facts.ts";
import { PNPM_LOCKFILE } from "./importers.ts";
import { CODE, readImports } from "./imports.ts";
import { inferLabel } from "./infer-label.ts";
import { KINDS } from "./kinds.ts";
import { LANGUAGE } from "./npm.ts";
import { createResolver } from "./resolve.ts";
import { SYNONYMS } from "./synonyms.ts";

export const typescript: Analyzer<ScriptFacts> = {
  name: LANGUAGE,
  aliases: ["js", "ts"],
  extensions: CODE,
  kinds: KINDS,
  directives: [PNPM_LOCKFILE],
  synonyms: SYNONYMS,
  read: readImports,
  surface: ({ declares }) => declares,
  resolver: createResolver,
  conventions,
  inferSettings: inferLabel,
  related: { labelAttributes: ["tsconfig"], inertKinds: ["npm_link_all_packages", "ts_config"] },
};
