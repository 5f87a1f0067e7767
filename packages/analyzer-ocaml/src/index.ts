import type { Analyzer } from "@deplark/engine";
import { conventions } from "./conventions.ts";
import type { OcamlFacts } from "./facts.ts";
import { FINDLIB } from "./findlib/command.ts";
import { loadGrammars } from "./grammar.ts";
import { inferLabel } from "./habits.ts";
import { readOcaml } from "./imports.ts";
import { KINDS } from "./kinds.ts";
import { OcamlResolver } from "./resolve.ts";
import { CODEPT_TIMEOUT, OCAML_READER, OPAM_MODULE } from "./settings.ts";

export { standardModule } from "./stdlib.ts";

export const ocaml: Analyzer<OcamlFacts> = {
  name: "ocaml",
  extensions: [".ml", ".mli"],
  kinds: KINDS,
  directives: [OPAM_MODULE, OCAML_READER, CODEPT_TIMEOUT],
  load: loadGrammars,
  read: readOcaml,

  resolver: (view) => new OcamlResolver(view),
  conventions,
  inferSettings: inferLabel,
  commands: [FINDLIB],
};
