import type { Kind, Rule } from "@deplark/engine";

export const LANGUAGE = "go";

// An embedded rule is compiled as a part of the rule that embeds it, so it counts among the sources.
const CODE: Kind = { srcs: ["srcs", "embed"], deps: ["deps"], assets: ["embedsrcs"] };
const GENERATED: Kind = { srcs: ["embed"], deps: ["deps"], schemas: ["proto", "protos"] };

export const KINDS: Readonly<Record<string, Kind>> = {
  go_library: CODE,
  go_source: CODE,
  go_binary: { ...CODE, isLeaf: true },
  go_test: { ...CODE, isLeaf: true },
  go_proto_library: GENERATED,
  go_grpc_library: GENERATED,
};

/** Whether other rules can import the rule. A `go_source` can only be embedded. */
export function isImportable({ kind }: Rule): boolean {
  return !kind.isLeaf && kind.base !== "go_source";
}
