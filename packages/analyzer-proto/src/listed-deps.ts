import type { Label } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";

/**
 * The labels in some attributes of a rule, and those that they pass on. An alias passes on its
 * `actual`, and a library without sources passes on its deps.
 */
export function listedDeps(
  view: LanguageView,
  rule: Rule,
  attributes: readonly string[],
): Set<Label> {
  const listed = new Set(labelsIn(view.layout, rule.target, attributes));
  for (const label of listed) {
    const target = view.target(label);
    if (!target || view.rule(label)?.sources.length) continue;
    for (const next of labelsIn(view.layout, target, ["actual", "deps"])) listed.add(next);
  }
  return listed;
}
