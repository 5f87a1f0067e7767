import { type Label, stringsOfAttribute, type Target } from "@deplark/bazel";
import type { KnownKind } from "./kind-table.ts";
import { expandFiles, type Files } from "./sources.ts";
import type { Workspace } from "./workspace.ts";

/** A target of a kind that some analyzer knows, with its sources found. */
export interface Rule extends Files {
  readonly label: Label;
  readonly target: Target;
  readonly kind: KnownKind;
  /** Files that it provides, and whose imports are not its concern. */
  readonly assets: readonly string[];
}

export function toRule(workspace: Workspace, target: Target): Rule | undefined {
  if (target.role !== "rule") return undefined;
  const kind = workspace.kinds(workspace.settings(target.package)).get(target.kind);
  if (!kind) return undefined;
  const assets = expandFiles(workspace, target, kind.assets ?? []).sources.map(({ path }) => path);
  const files = expandFiles(workspace, target, kind.srcs, kind);
  return { label: target.label, target, kind, assets, ...files };
}

/** The labels that some attributes of a target are known to hold, under any condition. */
export function labelsIn(
  layout: Workspace["layout"],
  target: Target,
  attributes: readonly string[],
): Label[] {
  const labels: Label[] = [];
  for (const name of attributes) {
    for (const text of stringsOfAttribute(target.attributes[name])) {
      const label = layout.parseLabel(text, target.package);
      if (label !== undefined) labels.push(label);
    }
  }
  return labels;
}

export function isTestOnly(workspace: Workspace, target: Target): boolean {
  const { defaults } = workspace.package(target.package) ?? {};
  const value = target.attributes.testonly ?? defaults?.default_testonly;
  return value === true || value === 1;
}
