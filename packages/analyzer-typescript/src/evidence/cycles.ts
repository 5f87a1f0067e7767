import { type Label, shortLabel } from "@deplark/bazel";
import type { LanguageView, Resolution, Rule } from "@deplark/engine";
import type { ScriptFacts, ScriptImport } from "../facts.ts";
import { scriptsOf } from "../scripts-of.ts";
import type { ClosureFinder } from "./closure.ts";

/**
 * A library may load a plugin that depends on that library. The library cannot list the plugin,
 * since that would close a cycle, so the rules that use the library list it instead.
 */
export function cycleEvidence(
  view: LanguageView<ScriptFacts>,
  closureOf: ClosureFinder,
  resolve: (imported: ScriptImport, rule: Rule, path: string) => Resolution,
): (dep: Label, used: readonly Label[]) => string | undefined {
  /** For each target that a library imports, one place that imports it. */
  const importedBy = view.remember((library: Rule): ReadonlyMap<Label, string> => {
    const places = scriptsOf(library).flatMap((path) =>
      (view.facts(path)?.imports ?? []).flatMap((imported) => {
        const found = resolve(imported, library, path);
        const labels = (found.kind === "resolved" ? found.needs : []).flatMap(
          (need) => need.providers,
        );
        return labels.map((label): [Label, string] => [label, `${path}:${imported.line}`]);
      }),
    );
    return new Map(places.toReversed());
  });

  return (dep, used) => {
    const below = closureOf([dep]);
    for (const label of used) {
      const library = label !== dep && below.has(label) ? view.rule(label) : undefined;
      const place = library && importedBy(library).get(dep);
      if (place)
        return `${place} loads it, and ${shortLabel(label)} cannot list it without a cycle`;
    }
    return undefined;
  };
}
