import {
  type AttributeValue,
  type Label,
  type Layout,
  stringsOfAttribute,
  type Target,
} from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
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

/** The labels that a rule is known to have as deps, whether or not deplark edits them. */
export function listedDeps(layout: Layout, { target, kind }: Rule): Label[] {
  return labelsIn(layout, target, [...kind.deps, ...(kind.fixedDeps ?? [])]);
}

/** Every string in a value, including the keys and values of dicts. */
export function stringsAnywhere(value: AttributeValue): string[] {
  if (typeof value === "string") return [value];
  if (typeof value !== "object" || value === null) return [];
  if (!("kind" in value)) return value.flatMap(stringsAnywhere);
  return value.kind === "unknown" ? [] : value.entries.flat().flatMap(stringsAnywhere);
}
