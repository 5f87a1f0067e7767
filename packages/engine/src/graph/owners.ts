import type { Target } from "@deplark/bazel";
import type { Workspace } from "../workspace/workspace.ts";

/** The targets that hold a file, of any kind and in any package. Rules of a language come first. */
export function ownersOf(workspace: Workspace, path: string): Target[] {
  const packages = new Set([workspace.layout.packageOf(path) ?? "", ...workspace.directories()]);
  return [...packages]
    .flatMap((pkg) => workspace.package(pkg)?.targets ?? [])
    .filter((target) => target.role !== "inner" && workspace.filesHeldBy(target).has(path))
    .sort((a, b) => Number(!workspace.ruleOf(a)) - Number(!workspace.ruleOf(b)));
}
