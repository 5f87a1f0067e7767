import { evaluatePackage, type Kinds, type Loader, type Package } from "@deplark/bazel";

const NO_KINDS: Kinds = { get: () => undefined, isConfigured: () => false };

/** The targets that the text of a BUILD file makes, through loops and the workspace's macros. */
export function evaluate(loader: Loader, path: string, text: string): Package {
  return evaluatePackage(loader, path, { ok: true, value: text }, NO_KINDS, false);
}
