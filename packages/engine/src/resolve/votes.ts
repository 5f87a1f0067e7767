import type { Label } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import type { LanguageView } from "../contract/view.ts";
import { PACKAGE_LABEL } from "../settings/core-directives.ts";
import { labelsIn } from "../workspace/attributes.ts";

/** The deps of a rule that may be outside packages, unless a template is in force there. */
export function outsideDeps(view: LanguageView, { target, kind }: Rule): Label[] {
  if (PACKAGE_LABEL.of(kind.language, view.settings(target.package)).length > 0) return [];
  return labelsIn(view.layout, target, kind.deps).filter((label) => !view.rule(label));
}

/** The choice that at least two thirds of the votes are for. Less would be a guess. */
export function clearWinner(votes: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].find(([, count]) => count * 3 >= votes.length * 2)?.[0];
}
