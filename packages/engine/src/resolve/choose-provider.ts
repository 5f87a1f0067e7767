import { type Label, makeLabel, shortLabel } from "@deplark/bazel";
import type { Need } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { isTestOnly } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";

export type Choice = { readonly label: Label } | { readonly reason: string };

/** Picks the label to add for a need that no dep meets, or says why there is no one answer. */
export function chooseProvider(workspace: Workspace, importer: Rule, need: Need): Choice {
  const libraries = need.providers.filter((label) => !workspace.rule(label)?.kind.isLeaf);
  if (libraries.length === 0) {
    return { reason: `only ${listOf(need.providers)} has it, and that is not a library` };
  }
  const named = [
    ...new Set(libraries.map((label) => namedTargetOf(workspace, importer, label, need))),
  ];
  const shipped = named.filter((label) => {
    const target = workspace.target(label);
    return !target || !isTestOnly(workspace, target);
  });
  const candidates = shipped.length > 0 ? shipped : named;
  const [label] = candidates;
  if (label !== undefined && candidates.length === 1) return { label };
  return { reason: `several targets provide it: ${listOf(candidates)}. List one of them in deps` };
}

/** Of the targets that one macro makes, others depend on the one with the call's name. */
function namedTargetOf(workspace: Workspace, importer: Rule, label: Label, need: Need): Label {
  const target = workspace.target(label);
  const name = target?.call.name;
  if (!target || name === undefined || target.call === importer.target.call) return label;
  const face = makeLabel(target.package, name);
  if (workspace.rule(face)?.kind.isLeaf) return label;
  return need.providers.includes(face) || workspace.broughtBy(face).has(label) ? face : label;
}

function listOf(labels: readonly Label[]): string {
  const shown = labels.slice(0, 5).map((label) => shortLabel(label));
  return shown.join(", ") + (labels.length > 5 ? ` and ${labels.length - 5} more` : "");
}
