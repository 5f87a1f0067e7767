import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import type { OcamlFacts } from "./facts.ts";
import { loadGrammars } from "./grammar.ts";
import { readOcaml } from "./imports.ts";
import { KINDS } from "./kinds.ts";
import { OcamlResolver } from "./resolve.ts";
import { CODEPT_TIMEOUT, OCAML_READER, OPAM_MODULE } from "./settings.ts";

export { MODULE_NAME, OPAM_MODULE, PACKAGE_NAME } from "./settings.ts";
export { standardModule } from "./stdlib.ts";

export const ocaml: Analyzer<OcamlFacts> = {
  name: "ocaml",
  aliases: [],
  extensions: [".ml", ".mli"],
  kinds: KINDS,
  directives: [OPAM_MODULE, OCAML_READER, CODEPT_TIMEOUT],
  load: loadGrammars,
  read: readOcaml,
  surface: ({ outline, purity, hides, hasExtensions, problems }) => {
    return [outline, purity, hides, hasExtensions, problems !== undefined];
  },
  resolver: (view) => new OcamlResolver(view),
  conventions,
};
