import type { Label } from "@deplark/bazel";
import { type LanguageView, type Rule } from "@deplark/engine";
import { hasNoSources, isAndroid, isForAndroid } from "./kinds.ts";

/** The items that pass a test, or all of them if none does. */
export function prefer<Item>(
  items: readonly Item[],
  test: (item: Item) => boolean,
): readonly Item[] {
  const preferred = items.filter(test);
  return preferred.length > 0 ? preferred : items;
}

/** Whether a rule may list a label, as far as deplark can tell. */
export function isVisible(view: LanguageView, label: Label, { target: importer }: Rule): boolean {
  const target = view.target(label);
  return !target || !view.isHidden(target, importer.package);
}

/** Gives the labels by which a rule may reach some libraries that have the same code, best first. */
export type Ranker = (libraries: readonly Label[], importer: Rule) => Label[];

export function createRanker(view: LanguageView): Ranker {
  function isLibrary(label: Label): boolean {
    const rule = view.rule(label);
    return rule !== undefined && !rule.kind.isLeaf;
  }

  /** For each label, the aliases and libraries that pass it on. */
  const exporters = view.rememberOnce((): ReadonlyMap<Label, readonly Label[]> => {
    const found = new Map<Label, Label[]>();
    const labels = view
      .allTargets()
      .filter(({ kind, label }) => kind === "alias" || isLibrary(label))
      .map(({ label }) => label);
    for (const label of labels) {
      for (const brought of view.broughtBy(label)) {
        const known = found.get(brought) ?? [];
        if (brought !== label) known.push(label);
        found.set(brought, known);
      }
    }
    return found;
  });

  /** What a label brings that has code of its own. */
  const contentsOf = view.remember((label: Label): readonly Label[] =>
    [...view.broughtBy(label)].filter((each) => {
      const rule = view.rule(each);
      return rule ? !hasNoSources(rule) : view.target(each)?.kind !== "alias";
    }),
  );

  /** A `neverlink` library leaves its classes out of the program, which suits only annotations. */
  function isSpecial(label: Label): boolean {
    const {
      neverlink,
      exported_plugins: plugins,
      deprecation,
    } = view.target(label)?.attributes ?? {};
    return !!deprecation || (!!neverlink && !plugins);
  }

  const plainFirst = (labels: readonly Label[]): Label[] =>
    labels.toSorted((a, b) => Number(isSpecial(a)) - Number(isSpecial(b)));

  return (libraries, importer) => {
    const isOutside = (label: Label): boolean => label.startsWith("@");
    const suits = (label: Label): boolean => {
      const rule = view.rule(label);
      return !rule || isForAndroid(rule) === isAndroid(importer);
    };
    const isOpen = (label: Label): boolean => isVisible(view, label, importer);
    const others = [...new Set(libraries.flatMap((label) => exporters().get(label) ?? []))]
      .filter((label) => isOpen(label) && !view.broughtBy(label).has(importer.label))
      .sort((a, b) => contentsOf(a).length - contentsOf(b).length);
    const usable = prefer(others, suits);
    const fronts = usable.filter((label) => contentsOf(label).length === 1);
    // A library that gathers code of the workspace brings too much, and may well close a cycle.
    const bundles = usable.filter((label) => contentsOf(label).every(isOutside));
    const near = libraries.filter((label) => {
      return view.target(label)?.package === importer.target.package;
    });
    if (near.length > 0) return plainFirst(near);
    const last = fronts.length === 0 && !libraries.some(isOpen) ? usable : bundles;
    // An alias may be an old name, so it wins only by habit or by being the one that is visible.
    return plainFirst([
      ...new Set([...fronts.filter(isLibrary), ...libraries, ...fronts, ...last]),
    ]);
  };
}
