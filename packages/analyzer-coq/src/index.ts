import type { Analyzer } from "@deplark/engine";

export const coq: Analyzer = {
  name: "coq",
  aliases: [],
  extensions: [],
  kinds: {},
  read: () => ({ imports: [] }),
  resolver: () => ({ resolve: () => ({ kind: "unresolved" }) }),
};
