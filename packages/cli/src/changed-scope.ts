import { ancestorsOf, baseName, diskTree, isWithin, parentPath } from "@deplark/bazel";
import {
  affectedDirectories,
  type Change,
  readSourceText,
  withAnalyzers,
  Workspace,
} from "@deplark/engine";
import { gitChanges } from "./git-changes.ts";
import { workspaceOptions } from "./open-workspace.ts";
import type { PlanOptions } from "./plan-workspace.ts";

/** The names of files that bear on how other files are read, wherever those lie. */
const CONFIGURATION = [
  /\.(?:bzl|MODULE\.bazel)$/,
  /^(?:(?:MODULE|REPO|WORKSPACE)\.bazel|WORKSPACE|\.bazelignore|deplark\.json)$/,
  /^(?:package\.json|[jt]sconfig.*\.json|.*lock.*\.ya?ml)$/,
  /^(?:_CoqProject|_RocqProject|dune)$/,
];

/** A look at the workspace as it is now. It reads only what it is asked about. */
export async function lookAt(root: string, options: PlanOptions): Promise<Workspace> {
  return new Workspace(await workspaceOptions(diskTree(root), options));
}

/** Like `changedDirectories`, for what git reports. */
export async function directoriesSince(
  root: string,
  ref: string | undefined,
  options: PlanOptions,
): Promise<string[] | undefined> {
  const changes = gitChanges(root, ref);
  return changes && changedDirectories(await lookAt(root, options), changes, options);
}

/**
 * The directories of a run that some changes bear on, each without those below it. Nothing if
 * the changes may bear on all of them.
 */
export async function changedDirectories(
  workspace: Workspace,
  changes: readonly Change[],
  scope: PlanOptions,
): Promise<string[] | undefined> {
  const { layout } = workspace;
  const inside = changes.filter(({ path }) =>
    [...ancestorsOf(parentPath(path))].every((directory) => {
      return !layout.isIgnored(directory) && !layout.isNestedWorkspace(directory);
    }),
  );
  if (inside.some(({ path }) => isConfiguration(workspace, path))) return undefined;
  const affected = await withAnalyzers(() => affectedDirectories(workspace, inside));
  return affected?.filter((directory) => isInScope(workspace, directory, scope));
}

/** Whether a run on the named directories would update this one. */
export function isInScope(
  { layout }: Workspace,
  directory: string,
  { directories = [], recursive = true }: PlanOptions,
): boolean {
  const pkg = layout.packageOf(`${directory}/`);
  return (directories.length > 0 ? directories : [""]).some((named) => {
    if (recursive ? isWithin(directory, named) : directory === named) return true;
    return pkg !== undefined && pkg === layout.packageOf(`${named}/`);
  });
}

function isConfiguration({ layout }: Workspace, path: string): boolean {
  if (isWithin(path, ".deplark") || CONFIGURATION.some((each) => each.test(baseName(path)))) {
    return true;
  }
  // A tsconfig that others extend may have any name.
  const json = path.endsWith(".json") ? readSourceText(layout.tree, path) : undefined;
  return json?.ok === true && /"(?:compilerOptions|extends)"/.test(json.value);
}
