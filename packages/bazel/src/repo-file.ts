import { Builtin, itemsOf, unpack } from "@deplark/interpreter";
import type { StarlarkFile } from "@deplark/starlark";
import { executeRootFile, threadWith } from "./execute-root-file.ts";

/** What `REPO.bazel` says. */
export interface RepoFile {
  /** The patterns of `ignore_directories`. */
  readonly ignoredPatterns: readonly string[];
}

export function evaluateRepoFile(file: StarlarkFile | undefined): RepoFile {
  const ignoredPatterns: string[] = [];
  const thread = threadWith([
    new Builtin("ignore_directories", (args) => {
      const patterns = itemsOf(unpack(args, "dirs")[0]);
      ignoredPatterns.push(...patterns.filter((pattern) => typeof pattern === "string"));
      return null;
    }),
  ]);
  if (file) executeRootFile(file, thread, () => ignoredPatterns.splice(0));
  return { ignoredPatterns };
}
