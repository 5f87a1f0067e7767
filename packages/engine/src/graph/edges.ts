import type { Label } from "@deplark/bazel";
import { dependenciesOf } from "../workspace/dependencies.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";

/** The dependencies of each target. A search may pass through thousands of packages, so they are kept. */
export const edgesOf = perWorkspace((workspace) =>
  workspace.keeper.share("edges", (text): readonly Label[] => {
    const label = workspace.layout.parseLabel(text, "");
    const target = label && workspace.target(label);
    return target ? dependenciesOf(workspace, target) : [];
  }),
);

/** Finds the edges of some packages' rules while they are evaluated, for a later run's search for cycles. */
export function keepEdges(workspace: Workspace, packages: readonly string[]): void {
  for (const pkg of packages) {
    for (const { label } of workspace.rulesIn(pkg)) edgesOf(workspace)(label);
  }
}
