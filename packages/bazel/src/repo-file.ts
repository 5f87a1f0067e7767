import { Builtin, itemsOf, unpack } from "@deplark/interpreter";
import type { StarlarkFile } from "@deplark/starlark";
import { itemsOfAttribute, toAttributes } from "./attribute-value.ts";
import { executeRootFile, threadWith } from "./execute-root-file.ts";
import { parseLabel } from "./label.ts";
import type { Attributes } from "./target.ts";

/** What `REPO.bazel` says. */
export interface RepoFile {
  /** The patterns of `ignore_directories`. */
  readonly ignoredPatterns: readonly string[];
  /** The arguments of `repo()`, which hold for each package whose `package()` leaves them out. */
  readonly packageDefaults: Attributes;
}

export function evaluateRepoFile(file: StarlarkFile | undefined): RepoFile {
  const ignoredPatterns: string[] = [];
  let packageDefaults: Attributes = {};
  const thread = threadWith([
    new Builtin("ignore_directories", (args) => {
      const patterns = itemsOf(unpack(args, "dirs")[0]);
      ignoredPatterns.push(...patterns.filter((pattern) => typeof pattern === "string"));
      return null;
    }),
    new Builtin("repo", ({ named }) => {
      packageDefaults = withAbsoluteVisibility(toAttributes(named));
      return null;
    }),
  ]);
  if (file) executeRootFile(file, thread);
  return { ignoredPatterns, packageDefaults };
}

/** A relative label in `repo()` belongs to the root package, whichever package it applies to. */
function withAbsoluteVisibility(defaults: Attributes): Attributes {
  if (defaults.default_visibility === undefined) return defaults;
  const labels = itemsOfAttribute(defaults.default_visibility).map(({ text }) => {
    return (text && parseLabel(text, "")) || ({ kind: "unknown" } as const);
  });
  return { ...defaults, default_visibility: labels };
}
