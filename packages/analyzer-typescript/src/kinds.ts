import type { Kind, Rule } from "@deplark/engine";

const LIBRARY: Kind = { srcs: ["srcs"], deps: ["deps"], assets: ["assets"] };

export const KINDS: Readonly<Record<string, Kind>> = {
  ts_project: { ...LIBRARY, defaultSources: ["**/*.ts", "**/*.tsx"] },
  ts_library: LIBRARY,
  ts_test: { ...LIBRARY, isLeaf: true },
  ng_project: LIBRARY,
  ng_module: LIBRARY,
  js_library: { srcs: ["srcs", "types"], deps: ["deps"] },
};

/** A `js_library` hands its sources on as they are. Every other kind runs the compiler. */
export function isCompiled({ kind }: Rule): boolean {
  return kind.base !== "js_library";
}
