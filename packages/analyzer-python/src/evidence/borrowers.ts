import { type Label, shortLabel } from "@deplark/bazel";
import type { AdditionFinder, LanguageView, Rule } from "@deplark/engine";
import type { ImportEdge, ImportGraph } from "../import-graph.ts";
import type { Indexes } from "../locate.ts";
import { isNamedAfter } from "../outside/labels.ts";
import { packagesFor } from "../outside/names.ts";

// All the deps of a program share one search path. So a rule can import what only the rules above or
// below it list, and it goes on doing so wherever deplark cannot give it a dep of its own.

interface Borrowing {
  readonly rule: Rule;
  readonly edge: ImportEdge;
}

/** Finds a rule that gets an import through a dep of another, as a clause that follows "because". */
export function borrowerFinder(
  view: LanguageView,
  { listings, outside }: Indexes,
  graph: ImportGraph,
): (dep: Label, rule: Rule, additionsTo: AdditionFinder) => string | undefined {
  const borrowings = view.remember((additionsTo: AdditionFinder): readonly Borrowing[] =>
    view.allRules().flatMap((rule) => {
      const isBorrowed = ({ path, imported, resolution, labels }: ImportEdge): boolean => {
        if (listings.twinsOf(rule, path).length > 0) return false;
        if (resolution.kind === "unresolved") return resolution.isOutside === true;
        if (imported.isTypeOnly || labels.length === 0) return false;
        if (labels.some((label) => listings.deps(rule).has(label))) return false;
        const gained = additionsTo(rule).flatMap((label) => [...view.broughtBy(label)]);
        return !labels.some(
          (label) => gained.includes(label) && !graph.reachOf(label).has(rule.label),
        );
      };
      return graph
        .edgesOf(rule)
        .filter(isBorrowed)
        .map((edge) => ({ rule, edge }));
    }),
  );

  const imported = view.rememberOnce(() => {
    return new Set(
      view
        .allRules()
        .flatMap(graph.edgesOf)
        .flatMap(({ labels }) => labels),
    );
  });

  return (dep, rule, additionsTo) => {
    const reach = graph.reachOf(rule.label);
    const lost = [...listings.closureOf(dep)].filter((label) => label === dep || !reach.has(label));
    // A package whose name no import matches may hold a module of any name.
    const isMystery = outside.packageOf(dep, rule)?.isListed === false && !imported().has(dep);

    function needsLost({ imported: { specifier }, resolution, labels }: ImportEdge): boolean {
      if (resolution.kind === "resolved") return labels.some((label) => lost.includes(label));
      const names = packagesFor(specifier.split(".")[0] ?? "");
      return isMystery || lost.some((label) => !view.rule(label) && isNamedAfter(label, names));
    }

    const found = borrowings(additionsTo).find(({ rule: { label }, edge }) => {
      return needsLost(edge) && (reach.has(label) || graph.reachOf(label).has(rule.label));
    });
    if (!found) return undefined;
    const {
      path,
      imported: { line, specifier },
    } = found.edge;
    return `${shortLabel(found.rule.label)} may get "${specifier}" through it, for ${path}:${line}`;
  };
}
