import type { Label } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView } from "@deplark/engine";

/** Gives some targets with everything below them, as far as the BUILD files show it. */
export type ClosureFinder = (labels: readonly Label[]) => ReadonlySet<Label>;

export function closureFinder(view: LanguageView): ClosureFinder {
  const depsOf = view.remember((label: Label): readonly Label[] => {
    const target = view.target(label);
    return target ? labelsIn(view.layout, target, ["deps", "actual", "tsconfig"]) : [];
  });
  return (labels) => closure(labels, depsOf);
}
