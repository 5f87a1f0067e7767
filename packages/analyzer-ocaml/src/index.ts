import type { Analyzer } from "@deplark/engine";

export const ocaml: Analyzer = {
  name: "ocaml",
  aliases: [],
  extensions: [],
  kinds: {},
  read: () => ({ imports: [] }),
  resolver: () => ({ resolve: () => ({ kind: "unresolved" }) }),
};
