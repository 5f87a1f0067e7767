import type { Kind } from "@deplark/engine";

export const LANGUAGE = "coq";

export const KINDS: Readonly<Record<string, Kind>> = {
  coq_sublibrary: { srcs: ["src"], deps: ["deps"] },
  coq_library: { srcs: ["sublibraries"], deps: [] },
  rocq_library: { srcs: ["srcs"], deps: ["deps"] },
};
