import { type Label, type Layout, stringsOfAttribute, type Target } from "@deplark/bazel";
import type { TargetView } from "../contract/view.ts";

/** The labels that some attributes of a target are known to hold, under any condition. */
export function labelsIn(layout: Layout, target: Target, attributes: readonly string[]): Label[] {
  const labels: Label[] = [];
  for (const name of attributes) {
    for (const text of stringsOfAttribute(target.attributes[name])) {
      const label = layout.parseLabel(text, target.package);
      if (label !== undefined) labels.push(label);
    }
  }
  return labels;
}

export function isTestOnly(workspace: Pick<TargetView, "package">, target: Target): boolean {
  const { defaults } = workspace.package(target.package) ?? {};
  const value = target.attributes.testonly ?? defaults?.default_testonly;
  return value === true || value === 1;
}
