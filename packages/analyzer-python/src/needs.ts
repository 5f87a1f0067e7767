import { type Label, pathOfLabel, shortLabel } from "@deplark/bazel";
import type { LanguageView, Need, Resolution, Rule } from "@deplark/engine";
import { carriedBy, compiledBy } from "./extensions.ts";
import type { ImportGraph } from "./import-graph.ts";
import type { PythonImport } from "./imports.ts";
import { isLibrary, isTest } from "./kinds.ts";
import type { Listings } from "./listings.ts";

/** Decides which of the targets that provide an import the rule should gain, if any. */
export function needWeigher(
  view: LanguageView,
  listings: Listings,
  graph: ImportGraph,
): (resolution: Resolution, imported: PythonImport, rule: Rule) => Resolution {
  /** A library is a better dep than a binary, and a binary is better than a test. */
  function rankOf(label: Label): number {
    const rule = view.rule(label);
    return !rule || isLibrary(rule) ? 0 : isTest(rule) ? 2 : 1;
  }

  /** Whether the rule has a module in its runfiles through `data`, which needs no dep. */
  function isInData(rule: Rule, { providers, alternatives = [], file }: Need): boolean {
    const compiled = alternatives
      .flatMap((label) => view.target(label) ?? [])
      .flatMap((target) => compiledBy(view, target));
    return (
      carriedBy(view, rule).some((path) => compiled.includes(path)) ||
      listings
        .data(rule)
        .some((label) => providers.includes(label) || (!!file && pathOfLabel(label) === file))
    );
  }

  /** The deps that bring along a target which the rule itself is not allowed to list. */
  function waysTo(rule: Rule, providers: readonly Label[]): Label[] {
    const isHidden = (label: Label): boolean => {
      const target = view.target(label);
      return target !== undefined && view.isHidden(target, rule.target.package);
    };
    if (!providers.every(isHidden)) return [];
    return [...listings.deps(rule)].filter((dep) => {
      return providers.some(
        (label) => graph.reachOf(dep).has(label) && listings.closureOf(dep).has(label),
      );
    });
  }

  function weigh(need: Need, { isDeferred, isTypeOnly }: PythonImport, rule: Rule): Need {
    const alternatives = [...need.providers, ...(need.alternatives ?? [])];
    if (need.providers.length === 0 || need.providers.includes(rule.label)) return need;
    const best = Math.min(...need.providers.map(rankOf));
    const providers = need.providers.filter((label) => rankOf(label) === best);
    if (alternatives.some((label) => listings.deps(rule).has(label))) {
      return { ...need, providers, alternatives };
    }
    const ways = waysTo(rule, providers);
    // Such an import is often there to break a cycle, which Bazel would refuse among deps.
    const isCircular =
      (isDeferred || isTypeOnly) &&
      providers.every((label) => graph.reachOf(label).has(rule.label));
    const isMet = ways.length > 0 || isCircular || isInData(rule, { ...need, providers });
    return { ...need, providers: isMet ? [] : providers, alternatives: [...alternatives, ...ways] };
  }

  return (resolution, imported, rule) => {
    if (resolution.kind === "blocked") return resolution;
    if (resolution.kind === "unresolved") {
      const { file, isOutside } = resolution;
      if (isInData(rule, { providers: [], file })) return { kind: "resolved", needs: [] };
      // The program starts without such a package, and may never come to need it.
      return {
        ...resolution,
        isDoubtful: isOutside && (imported.isDeferred || imported.isTypeOnly),
      };
    }
    const needs = resolution.needs.map((need) => weigh(need, imported, rule));
    const [{ providers = [], alternatives, file } = {}] = needs;
    const [test] = providers;
    const isListed = alternatives?.some((label) => listings.deps(rule).has(label));
    if (!test || isTest(rule) || isListed || !providers.every((label) => rankOf(label) === 2)) {
      return { kind: "resolved", needs };
    }
    const advice = "Move the code that they share to a py_library.";
    return { kind: "unresolved", reason: `only the test ${shortLabel(test)} has it`, advice, file };
  };
}
