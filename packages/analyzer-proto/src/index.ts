import type { Analyzer } from "@deplark/engine";

export const proto: Analyzer = {
  name: "proto",
  aliases: [],
  extensions: [],
  kinds: {},
  read: () => ({ imports: [] }),
  resolver: () => ({ resolve: () => ({ kind: "unresolved" }) }),
};
