import { type Label, pathOfLabel, splitLabel, type Target } from "@deplark/bazel";
import { labelsIn } from "./attributes.ts";
import { outputsOf } from "./sources.ts";
import type { Workspace } from "./workspace.ts";

/** Attributes that hold labels in any rule. Elsewhere, a string may only look like a label. */
const USUAL = /^(?:srcs?|data|actual|exports|tools|(?:\w+_)?deps)$/;

/** The targets of the workspace that Bazel builds before this one, as far as deplark can tell. */
export function dependenciesOf(workspace: Workspace, target: Target): Label[] {
  const kind = workspace.ruleOf(target)?.kind;
  const known = kind
    ? [kind.srcs, kind.deps, kind.fixedDeps, kind.exports, kind.assets].flat()
    : [];
  const related = workspace.analyzers().flatMap((each) => each.related?.labelAttributes ?? []);
  const attributes = Object.keys(target.attributes).filter((name) => {
    return USUAL.test(name) || known.includes(name) || related.includes(name);
  });
  const labels = labelsIn(workspace.layout, target, attributes).flatMap((label) => {
    const path = pathOfLabel(label);
    if (path === undefined || workspace.layout.isFile(path)) return [];
    if (workspace.target(label)) return label;
    const { targets = [] } = workspace.package(splitLabel(label).package) ?? {};
    return targets.find((each) => outputsOf(each).includes(path))?.label ?? [];
  });
  return [...new Set(labels)];
}
