import { diskTree } from "@deplark/bazel";
import { type Plan, type PlanRequest, planUpdate, withAnalyzers, Workspace } from "@deplark/engine";
import type { WorkspaceFlags } from "./commands/workspace-flags.ts";
import { workspaceOptions } from "./open-workspace.ts";

export type PlanOptions = WorkspaceFlags & PlanRequest & { readonly index?: boolean };

/** Plans the workspace at `root`. Every way in to deplark goes through here. */
export async function planWorkspace(root: string, options: PlanOptions): Promise<Plan> {
  const workspace = new Workspace({
    ...(await workspaceOptions(diskTree(root), options)),
    index: options.index,
  });
  return withAnalyzers(() => planUpdate(workspace, options));
}
