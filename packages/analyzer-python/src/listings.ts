import type { Label } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView, type Rule } from "@deplark/engine";

/** What rules list, as the BUILD files stand before the update. */
export interface Listings {
  /** The deps of a rule, with what they stand for. */
  deps(rule: Rule): ReadonlySet<Label>;
  /** Those of the deps that have no Python sources to show what they provide. */
  opaqueDeps(rule: Rule): readonly Label[];
  /** Everything that a dep brings along when the program runs, itself included. */
  closureOf(dep: Label): ReadonlySet<Label>;
  /** The deps that hold a source of the rule too, as a library often does for its binary. */
  twinsOf(rule: Rule, path: string): readonly Label[];
  /** The labels in the `data` of a rule, with what they stand for. */
  data(rule: Rule): readonly Label[];
}

export function listingsOf(view: LanguageView): Listings {
  const brought = (labels: readonly Label[]): Label[] =>
    labels.flatMap((label) => [...view.broughtBy(label)]);
  const deps = view.remember(({ target, kind, includes }: Rule): ReadonlySet<Label> => {
    return new Set(brought([...labelsIn(view.layout, target, kind.deps), ...includes]));
  });
  return {
    deps,
    opaqueDeps: view.remember((rule: Rule) =>
      [...deps(rule)].filter((label) => !view.rule(label)?.sources.length),
    ),
    closureOf: view.remember((dep: Label) =>
      closure(view.broughtBy(dep), (label) => {
        const target = view.target(label);
        return brought(target ? labelsIn(view.layout, target, ["deps"]) : []);
      }),
    ),
    twinsOf: (rule, path) =>
      view
        .ownersOf(path)
        .map(({ label }) => label)
        .filter((label) => deps(rule).has(label)),
    data: view.remember(({ target }: Rule) => brought(labelsIn(view.layout, target, ["data"]))),
  };
}
