import { type Call, type Label, lazy, memoize } from "@deplark/bazel";
import type { Need, Resolution, ResolvedImport } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { listedDeps } from "../workspace/attributes.ts";
import type { Language } from "../workspace/language.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";
import { importsOfRule } from "./resolve-imports.ts";

/**
 * What one call of a BUILD file takes from other repositories. The targets of a call share their
 * deps, and so cannot vouch for each other.
 */
export interface Witness {
  /** The first rule that the call makes. */
  readonly rule: Label;
  readonly imports: readonly OutsideImport[];
  /** The outside labels that the call lists, or gains from a setting or a lock file. */
  readonly labels: readonly Label[];
  /** Whether it has no dep at all, as a rule that was just written has not. It is then no evidence. */
  readonly isBlank: boolean;
}

export interface OutsideImport {
  readonly specifier: string;
  /** Whether the language could not explain it, so that it takes a label that is learnt. */
  readonly isUnresolved: boolean;
  /** The listed labels that cannot claim it, since by convention another dep fits it better. */
  readonly mismatches: readonly Label[];
}

export interface Census {
  /** The number of calls whose sources have an import. This reads every source of the language. */
  countOf(specifier: string): number;
  /** This also resolves every import of the language. */
  witnesses(): readonly Witness[];
}

/**
 * The census covers the whole workspace, whatever the scope of the run. The part of each package is
 * kept between runs.
 */
export const censusOf = perWorkspace((workspace) =>
  memoize((language: Language): Census => {
    const { keeper } = workspace;
    const { name } = language.analyzer;
    const specifiersIn = keeper.share(`specifiers of ${name}`, (pkg) =>
      callsIn(language, pkg).flatMap((rules) => [
        ...new Set(rules.flatMap((rule) => specifiersOf(language, rule))),
      ]),
    );
    const witnessesIn = keeper.share(`witnesses of ${name}`, (pkg) =>
      callsIn(language, pkg).map((rules) => witnessOf(workspace, rules)),
    );
    const counts = lazy(() => countEach(workspace.packages().flatMap((pkg) => specifiersIn(pkg))));
    return {
      countOf: (specifier) => counts().get(specifier) ?? 0,
      witnesses: () => workspace.packages().flatMap((pkg) => witnessesIn(pkg)),
    };
  }),
);

export function countEach<Item>(items: readonly Item[]): Map<Item, number> {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** The rules of a package that have sources and deps, grouped by the call that makes them. */
function callsIn(language: Language, pkg: string): [Rule, ...Rule[]][] {
  const calls = new Map<Call, [Rule, ...Rule[]]>();
  for (const rule of language.rulesIn(pkg)) {
    if (rule.kind.deps.length === 0 || rule.sources.length === 0) continue;
    calls.set(rule.target.call, [...(calls.get(rule.target.call) ?? []), rule]);
  }
  return [...calls.values()];
}

function specifiersOf(language: Language, { sources }: Rule): string[] {
  return sources.flatMap(({ path, isOnDisk }) => {
    const facts = isOnDisk && language.reads(path) ? language.read(path) : undefined;
    return facts?.ok ? facts.value.imports.map(({ specifier }) => specifier) : [];
  });
}

function witnessOf(workspace: Workspace, rules: readonly [Rule, ...Rule[]]): Witness {
  const [rule] = rules;
  const language = workspace.language(rule.kind.language);
  const imports = rules.flatMap((each) => importsOfRule(language, each));
  const listed = rules.flatMap((each) => listedDeps(workspace.layout, each));
  const gained = imports
    .flatMap(({ resolution }) => needsOf(resolution))
    .filter(({ providers }) => providers.length === 1 && providers[0]?.startsWith("@"))
    .filter((need) => !listed.some((label) => workspace.satisfies(label, need)))
    .flatMap(({ providers }) => providers);
  // An alias in a directory such as `third_party` is as good as the label that it stands for.
  const isOutside = (label: Label): boolean =>
    [...workspace.broughtBy(label)].some((each) => each.startsWith("@"));
  const outside = [...new Set(listed)].filter(isOutside);
  function mismatchesOf(resolution: Resolution): Label[] {
    const needs =
      resolution.kind === "unresolved" ? (resolution.fallback ?? []) : needsOf(resolution);
    const others = outside.filter(
      (label) => !needs.some((need) => workspace.satisfies(label, need)),
    );
    return others.length < outside.length ? others : [];
  }
  const resolutions = new Map(
    imports
      .filter(({ resolution }) => leadsOutside(resolution))
      .map(({ site, resolution }) => [site.specifier, resolution]),
  );
  return {
    rule: rule.label,
    imports: [...resolutions].map(([specifier, resolution]) => ({
      specifier,
      isUnresolved: resolution.kind === "unresolved",
      mismatches: mismatchesOf(resolution),
    })),
    labels: [...new Set([...outside, ...gained])],
    isBlank: listed.length + gained.length === 0,
  };
}

function needsOf(resolution: Resolution): readonly Need[] {
  return resolution.kind === "resolved" ? resolution.needs : [];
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
