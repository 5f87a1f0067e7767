import type { Kind, Rule } from "@deplark/engine";

export const LANGUAGE = "python";

const KIND: Kind = { srcs: ["srcs", "pyi_srcs"], deps: ["deps", "pyi_deps"] };

// No kind is a leaf, since Bazel lets a test depend on the binary whose module it imports.
export const KINDS: Readonly<Record<string, Kind>> = {
  py_library: KIND,
  py_binary: KIND,
  py_test: KIND,
  py_venv_binary: KIND,
  py_venv_test: KIND,
};

export function isTest({ kind }: Rule): boolean {
  return kind.base.endsWith("_test");
}

export function isLibrary(rule: Rule): boolean {
  return !isTest(rule) && !rule.kind.base.endsWith("_binary");
}
