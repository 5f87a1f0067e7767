import type { Label } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView, type Rule } from "@deplark/engine";

/**
 * The labels in some attributes of a rule, and those that they pass on. An alias passes on its
 * `actual`, and a library without sources passes on its deps.
 */
export function listedDeps(
  view: LanguageView,
  rule: Rule,
  attributes: readonly string[],
): Set<Label> {
  return closure(labelsIn(view.layout, rule.target, attributes), (label) => {
    const target = view.target(label);
    if (!target || view.rule(label)?.sources.length) return [];
    return labelsIn(view.layout, target, ["actual", "deps"]);
  });
}
