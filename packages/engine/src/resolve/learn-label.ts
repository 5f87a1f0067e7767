import { type Label, memoize } from "@deplark/bazel";
import type { Resolution, ResolvedImport } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { listedDeps } from "../workspace/attributes.ts";
import type { Language } from "../workspace/language.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";
import { opaqueProviders } from "./opaque-deps.ts";
import { importsOfRule } from "./resolve-imports.ts";

/** Fewer rules than this may agree by chance. */
const LEAST_WITNESSES = 3;

/** The share of the rules with the import that must list the label. */
const NEARLY_ALL = 0.9;

/** The share of the rules without the import that may list it, as they would a test framework. */
const FEW = 0.2;

/**
 * Finds the label of another repository that provides an import, from the rules that have the
 * same import. If ten rules import `zlib.h`, nine of them list `@zlib`, and few other rules do,
 * then `@zlib` provides it.
 */
export function learnLabel(workspace: Workspace, rule: Rule, specifier: string): Label | undefined {
  const language = workspace.language(rule.kind.language);
  const { rules, listers, importersOf } = censusOf(workspace)(language);
  const importers = importersOf(specifier);
  // The targets of one call share their deps, and so cannot vouch for each other.
  const witnesses = importers.filter(({ target }) => target.call !== rule.target.call);
  if (new Set(witnesses.map(({ target }) => target.call)).size < LEAST_WITNESSES) return undefined;

  const labels = new Set(witnesses.flatMap((each) => listedDeps(workspace.layout, each)));
  const [best, second] = [...labels]
    .flatMap((label) => {
      const listing = listers.get(label) ?? new Set();
      const votes = witnesses.filter((each) => listing.has(each)).length;
      if (votes < witnesses.length * NEARLY_ALL) return [];
      const strangers = listing.size - importers.filter((each) => listing.has(each)).length;
      if (strangers > (rules.length - importers.length) * FEW) return [];
      const isPossible = opaqueProviders(workspace, rule, label, specifier).includes(label);
      return isPossible ? { label, misses: strangers + witnesses.length - votes } : [];
    })
    .sort((a, b) => a.misses - b.misses);
  return best?.misses === second?.misses ? undefined : best?.label;
}

/**
 * The specifiers among some imports that lead outside the workspace. An import that a listed dep
 * explains counts too, since that rule is the best witness for a rule that lacks the dep.
 */
export function outsideSpecifiers(imports: readonly ResolvedImport[]): string[] {
  return imports
    .filter(({ resolution }) => leadsOutside(resolution))
    .map(({ site }) => site.specifier);
}

function leadsOutside(resolution: Resolution): boolean {
  if (resolution.kind !== "resolved")
    return resolution.kind === "unresolved" && !!resolution.isOutside;
  return resolution.needs.some(({ providers, alternatives = [] }) => {
    return providers.length === 0 && alternatives.some((label) => label.startsWith("@"));
  });
}

/** Reads every source of a language, so it is taken only when an import has no other explanation. */
const censusOf = perWorkspace((workspace) =>
  memoize((language: Language) => {
    const rules = language.allRules().filter(({ kind, sources }) => {
      return kind.deps.length > 0 && sources.length > 0;
    });
    const listers = new Map<Label, Set<Rule>>();
    const namers = new Map<string, Set<Rule>>();
    for (const rule of rules) {
      for (const label of listedDeps(workspace.layout, rule)) {
        if (label.startsWith("@"))
          listers.set(label, (listers.get(label) ?? new Set<Rule>()).add(rule));
      }
      for (const { path, isOnDisk } of rule.sources) {
        const facts = isOnDisk && language.reads(path) ? language.read(path) : undefined;
        for (const { specifier } of facts?.ok ? facts.value.imports : []) {
          namers.set(specifier, (namers.get(specifier) ?? new Set<Rule>()).add(rule));
        }
      }
    }
    const outsideOf = memoize((rule: Rule) => outsideSpecifiers(importsOfRule(language, rule)));
    const importersOf = memoize((specifier: string): readonly Rule[] =>
      [...(namers.get(specifier) ?? [])].filter((rule) => outsideOf(rule).includes(specifier)),
    );
    return { rules, listers, importersOf };
  }),
);
