import { type Label, memoize, pathOfLabel, splitLabel, type Target } from "@deplark/bazel";
import type { Kind } from "../contract/rule.ts";
import { labelsIn } from "./attributes.ts";
import { writerOf } from "./sources.ts";
import { perWorkspace, type Workspace } from "./workspace.ts";

/** Attributes that hold labels in any rule. Elsewhere, a string may only look like a label. */
const USUAL = /^(?:srcs?|data|actual|exports|tools|(?:\w+_)?deps)$/;

/** The targets of the workspace that Bazel builds before this one, as far as deplark can tell. */
export function dependenciesOf(workspace: Workspace, target: Target): Label[] {
  const holdsLabels = labelAttributeTests(workspace)(workspace.ruleOf(target)?.kind);
  const attributes = Object.keys(target.attributes).filter(holdsLabels);
  const labels = labelsIn(workspace.layout, target, attributes).map((label) =>
    makerOf(workspace, label),
  );
  return [...new Set(labels)].filter((label) => label !== undefined);
}

const labelAttributeTests = perWorkspace((workspace) =>
  memoize((kind: Kind | undefined): ((name: string) => boolean) => {
    const known = [
      ...(kind ? [kind.srcs, kind.deps, kind.fixedDeps, kind.exports, kind.assets] : []),
      ...workspace.analyzers().map((each) => each.related?.labelAttributes),
    ].flat();
    return (name) => USUAL.test(name) || known.includes(name);
  }),
);

/** The target that a label names, or that writes the file that it names. */
function makerOf(workspace: Workspace, label: Label): Label | undefined {
  const path = pathOfLabel(label);
  if (path === undefined || workspace.layout.isFile(path)) return undefined;
  if (workspace.target(label)) return label;
  return writerOf(path, workspace.package(splitLabel(label).package))?.label;
}
