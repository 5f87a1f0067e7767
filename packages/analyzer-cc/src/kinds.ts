import type { Kind } from "@deplark/engine";

export const LANGUAGE = "cc";

const PROGRAM: Kind = { srcs: ["srcs"], deps: ["deps"], isLeaf: true };

/** A rule that generates its code has no includes from which its deps could follow. */
const GENERATED: Kind = { srcs: [], deps: [], fixedDeps: ["deps"] };

export const KINDS: Readonly<Record<string, Kind>> = {
  cc_library: { srcs: ["srcs", "hdrs", "textual_hdrs"], deps: ["deps", "implementation_deps"] },
  cc_binary: PROGRAM,
  cc_test: PROGRAM,
  // The deps of a prebuilt library serve its object code, which deplark cannot read.
  cc_import: { srcs: ["hdrs"], deps: [], fixedDeps: ["deps"] },
  cc_proto_library: GENERATED,
  cc_grpc_library: GENERATED,
};
