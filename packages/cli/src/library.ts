// What `import "deplark"` gives. Every export is a promise, and docs/library.md describes it.
import { resolve } from "node:path";
import type { Diagnostic } from "@deplark/bazel";
import { type Applied, applyPlan, type Coverage, type FileChange } from "@deplark/engine";
import { locateRoot, workspaceDirectory } from "./workspace/locate-workspace.ts";
import { planWorkspace } from "./workspace/plan-workspace.ts";

export type { Diagnostic } from "@deplark/bazel";
export { EditError, openBuildFile } from "@deplark/editor";
export type { BuildFile, Expression, Load, Match, Position, Rule, Value } from "@deplark/editor";
export type { Applied, Coverage, FileChange, RuleChange } from "@deplark/engine";

export interface PlanOptions {
  /** The workspace root. Without it, the root is found as the command finds it. */
  readonly root?: string;
  /** Only these directories and all below them, relative to the root. */
  readonly directories?: readonly string[];
  /** Never remove a dep. */
  readonly addOnly?: boolean;
  /** Report unresolved imports as warnings. */
  readonly allowUnresolved?: boolean;
  /** Directives that win over those in files, such as `"generate true"`. */
  readonly settings?: readonly string[];
}

export interface Plan {
  /** The absolute path of the workspace that the plan is for. */
  readonly root: string;
  /** In order of path. */
  readonly files: readonly FileChange[];
  /** In order of place. */
  readonly diagnostics: readonly Diagnostic[];
  /** How many rules were checked, and which calls with sources were not. */
  readonly coverage: Coverage;
}

/**
 * Works out how the BUILD files of a workspace are to change, and writes none of them. Problems in
 * the workspace come back as diagnostics. It rejects only if the root or a directory is not there.
 */
export async function plan(options: PlanOptions = {}): Promise<Plan> {
  const root = locateRoot(options.root);
  const { files, diagnostics, coverage } = await planWorkspace(root, {
    directories: options.directories?.map((path) => workspaceDirectory(root, resolve(root, path))),
    addOnly: options.addOnly,
    allowUnresolved: options.allowUnresolved,
    set: options.settings?.slice(),
  });
  return { root, files, diagnostics, coverage };
}

/** Writes the files of a plan. One that has changed since it was read is reported and left. */
export function apply(planned: Pick<Plan, "root" | "files">): Applied {
  return applyPlan(planned.root, planned);
}
