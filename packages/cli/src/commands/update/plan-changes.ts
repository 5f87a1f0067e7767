import { isWithin } from "@deplark/bazel";
import {
  arrange,
  type ChangedFile,
  directoriesOf,
  EMPTY_PLAN,
  isMisconfigured,
  prepareRun,
  newFindings,
  type Plan,
  planUpdate,
  reachOf,
  treeBefore,
  Workspace,
} from "@deplark/engine";
import { progressLine } from "../../terminal.ts";
import { workspaceOptions } from "../../workspace/open-workspace.ts";
import { type PlanOptions, planWorkspace } from "../../workspace/plan-workspace.ts";

/** Plans all that the options name, with a line of progress. */
export async function planAll(root: string, options: PlanOptions): Promise<Plan> {
  const progress = progressLine();
  const plan = await planWorkspace(root, { ...options, onProgress: progress.update });
  progress.clear();
  return plan;
}

/**
 * Plans the part of a run that some changes affect. If the
 * workspace was up to date before the changes, the plan has everything that a whole run's would.
 */
export async function planChanges(
  root: string,
  workspace: Workspace,
  options: PlanOptions,
  changes: readonly ChangedFile[],
): Promise<Plan> {
  async function planOnly(wanted: readonly string[]): Promise<Plan> {
    const directories = [...new Set(wanted)].filter((directory) => {
      return workspace.isReached(directory) && isInScope(workspace, directory, options);
    });
    if (directories.length === 0) return EMPTY_PLAN;
    return planAll(root, { ...options, directories, recursive: false });
  }

  const reach = await reachOf(workspace, changes);
  if (reach.kind === "directories") return planOnly(reach.directories);
  const whole = await planAll(root, options);
  const suspects = directoriesOf(whole);
  if (reach.kind === "everything" || suspects.length === 0 || isMisconfigured(whole)) return whole;

  // Findings that the workspace had before the changes are left out.
  const tree = treeBefore(workspace.layout.tree, changes);
  const earlier = new Workspace({
    ...(await workspaceOptions(tree, options)),
    index: options.index,
  });
  const request = { ...options, directories: suspects, recursive: false };
  await prepareRun(earlier, request);
  const fresh = newFindings(whole, planUpdate(earlier, request));
  const plan = await planOnly([...reach.directories, ...directoriesOf(fresh)]);
  return { ...plan, diagnostics: arrange([...plan.diagnostics, ...fresh.diagnostics]) };
}

/** Whether a run on the named directories would update this one. */
function isInScope(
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
