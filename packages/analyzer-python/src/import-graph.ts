import type { Label } from "@deplark/bazel";
import { closure, type LanguageView, type Resolution, type Rule } from "@deplark/engine";
import type { PythonFacts, PythonImport } from "./imports.ts";
import type { Listings } from "./listings.ts";
import type { Locator } from "./locate.ts";
import { modulesImportedBy, providersOfImport } from "./resolve-import.ts";

export interface ImportEdge {
  readonly path: string;
  readonly imported: PythonImport;
  readonly resolution: Resolution;
  /** The targets that provide the import, or none if the rule holds the module itself. */
  readonly labels: readonly Label[];
}

/**
 * Which targets import which. It follows the sources rather than the deps, so that it is the same
 * before and after an update, and a second run has nothing left to do.
 */
export interface ImportGraph {
  edgesOf(rule: Rule): readonly ImportEdge[];
  /** The targets that a target imports at any depth, itself included. */
  reachOf(label: Label): ReadonlySet<Label>;
}

export function importGraphOf(
  view: LanguageView<PythonFacts>,
  locator: Locator,
  listings: Listings,
): ImportGraph {
  function labelsOf(resolution: Resolution, rule: Rule): Label[] {
    return (resolution.kind === "resolved" ? resolution.needs : []).flatMap((need) => {
      const all = [...need.providers, ...(need.alternatives ?? [])];
      if (all.includes(rule.label)) return [];
      const listed = all.filter((label) => listings.deps(rule).has(label));
      return listed.length > 0 ? listed : need.providers;
    });
  }

  const edgesOf = view.remember((rule: Rule): readonly ImportEdge[] =>
    rule.sources.flatMap(({ path, isOnDisk }) => {
      const importer = { rule, path };
      const facts = isOnDisk && /\.pyi?$/.test(path) ? view.facts(path) : undefined;
      return (facts?.imports ?? [])
        .flatMap((each) => modulesImportedBy(view, locator, each, importer))
        .map((imported) => {
          const resolution = providersOfImport(view, locator, imported, importer);
          return { path, imported, resolution, labels: labelsOf(resolution, rule) };
        });
    }),
  );

  const successorsOf = view.remember((label: Label): ReadonlySet<Label> => {
    const rule = view.rule(label);
    const imported = rule ? edgesOf(rule).flatMap(({ labels }) => labels) : [];
    const twins = rule?.sources.flatMap(({ path }) => listings.twinsOf(rule, path)) ?? [];
    return new Set([...view.broughtBy(label), ...imported, ...twins]);
  });

  return {
    edgesOf,
    reachOf: view.remember((start: Label) => closure([start], successorsOf)),
  };
}
