import type { Kind } from "@deplark/engine";

export const LANGUAGE = "proto";

// `exports` brings nothing along: Bazel lets a file import only the sources of its direct deps.
export const KINDS: Readonly<Record<string, Kind>> = {
  proto_library: { srcs: ["srcs"], deps: ["deps"], fixedDeps: ["option_deps"] },
};
