import { type Layout, lazy } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";

/** Respells a `select()` key as the sources of some rules do, so that equal keys are equal texts. */
export function keySpeller(layout: Layout, rules: readonly Rule[]): (key: string) => string {
  const pkg = rules[0]?.target.package ?? "";
  const keys = lazy(() =>
    rules.flatMap(({ sources }) => sources.flatMap((each) => each.condition?.keys ?? [])),
  );
  return (key) => {
    const label = layout.parseLabel(key, pkg);
    return (label && keys().find((other) => layout.parseLabel(other, pkg) === label)) ?? key;
  };
}
