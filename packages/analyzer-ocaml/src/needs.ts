import type { Label } from "@deplark/bazel";
import type { LanguageView, Need, Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { roleOf } from "./kinds.ts";

/** A rule itself if the importer can see it, else the innermost visible libraries that hold it. */
export function entrancesOf(
  view: LanguageView,
  catalog: Catalog,
  rule: Rule,
  importer: Rule,
): Rule[] {
  const isVisible = ({ target }: Rule): boolean => !view.isHidden(target, importer.target.package);
  if (isVisible(rule)) return [rule];
  const own = catalog.selvesOf(importer).flatMap((self) => catalog.holdersOf(self));
  const libraries = catalog
    .holdersOf(rule)
    .filter((each) => roleOf(each) === "library" && !own.includes(each) && isVisible(each));
  return libraries.filter(
    (outer) => !libraries.some((inner) => catalog.holdersOf(inner).includes(outer)),
  );
}

/**
 * The library through which the deps of the importer's deps bring a rule already. A program that
 * got the module both in that archive and by itself would link it twice.
 */
function linkedLibraryOf(
  view: LanguageView,
  catalog: Catalog,
  rule: Rule,
  importer: Rule,
): Rule | undefined {
  const deps = catalog.listedBy(importer);
  if (deps.includes(rule.label)) return undefined;
  return catalog.holdersOf(rule).find((library) => {
    return (
      roleOf(library) === "library" &&
      !view.isHidden(library.target, importer.target.package) &&
      deps.some((dep) => catalog.listedBelow(dep).has(library.label)) &&
      !catalog.listedBelow(library.label).has(importer.label)
    );
  });
}

/** A dep that Bazel would refuse is not added where the deps of deps bring the module already. */
export function throughDeps(
  view: LanguageView,
  catalog: Catalog,
  need: Need,
  importer: Rule,
): Need {
  const { providers, alternatives = [] } = need;
  const isRefused = providers.every((label) => {
    const target = view.target(label);
    return target && view.isHidden(target, importer.target.package);
  });
  const listed = catalog.listedBy(importer);
  if (!isRefused || providers.some((label) => listed.includes(label))) return need;
  const ways = listed.filter((dep) =>
    providers.some((label) => catalog.listedBelow(dep).has(label)),
  );
  return ways.length > 0 ? { providers: [], alternatives: [...alternatives, ...ways] } : need;
}

/** The deps that give an importer one of some modules. Nothing if it is inside one of them. */
export function needOf(
  view: LanguageView,
  catalog: Catalog,
  candidates: readonly Rule[],
  importer: Rule,
  listed: ReadonlySet<Label>,
): Need | undefined {
  const inside = [...catalog.selvesOf(importer), ...catalog.namespacesOf(importer)];
  if (candidates.some((rule) => inside.includes(rule))) return undefined;
  const rules = candidates.map((rule) => {
    return listed.has(rule.label) ? rule : (catalog.wrappersOf(rule, importer).at(-1) ?? rule);
  });
  const providers = rules.flatMap((rule) => {
    const linked = linkedLibraryOf(view, catalog, rule, importer);
    const entrances = linked ? [linked] : entrancesOf(view, catalog, rule, importer);
    return entrances.length > 0 ? entrances : [rule];
  });
  // A signature is enough to compile against.
  const alternatives = rules.flatMap((rule) => [rule, ...catalog.signaturesOf(rule)]);
  return {
    providers: providers.map(({ label }) => label),
    alternatives: alternatives.map(({ label }) => label),
  };
}
