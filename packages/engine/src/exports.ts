import type { Label, Target } from "@deplark/bazel";
import { labelsIn } from "./rule.ts";
import type { Workspace } from "./workspace.ts";

/** The label, and all that it brings along through aliases and re-exports. */
export function broughtBy(workspace: Workspace, label: Label): ReadonlySet<Label> {
  const labels = new Set([label]);
  for (const each of labels) {
    const target = workspace.target(each);
    for (const exported of target ? exportsOf(workspace, target) : []) labels.add(exported);
  }
  return labels;
}

function exportsOf(workspace: Workspace, target: Target): readonly Label[] {
  const rule = workspace.ruleOf(target);
  if (!rule) {
    const attribute = { alias: "actual", filegroup: "srcs" }[target.kind];
    return typeof attribute === "string" ? labelsIn(workspace.layout, target, [attribute]) : [];
  }
  // A library of nothing but deps has no other use than to pass them on.
  const isEmpty = rule.sources.length + rule.gaps.length + rule.includes.length === 0;
  const attributes = [...(rule.kind.exports ?? []), ...(isEmpty ? rule.kind.deps : [])];
  return [...rule.includes, ...labelsIn(workspace.layout, target, attributes)];
}
