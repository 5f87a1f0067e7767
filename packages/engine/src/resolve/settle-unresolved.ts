import { type Condition, isWithin, type Label, shortLabel, splitLabel } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import type { Unresolved } from "../contract/resolution.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { describeUnexplained, describeUnresolved } from "./describe-unresolved.ts";
import { learnLabel, type Lesson } from "./learn-label.ts";
import { mayLeadTo, opaqueProviders } from "./opaque-deps.ts";
import type { ResolvedRule, Use } from "./resolved-rule.ts";

/** An import that neither the settings nor the language could resolve. */
export interface Miss {
  readonly site: ImportSite;
  readonly resolution: Unresolved;
  readonly condition: Condition | undefined;
}

/**
 * Decides what each unresolved import of a rule comes to. It is an error only if nothing that the
 * rule has could provide it, since Bazel would then refuse it too.
 */
export function settleUnresolved(
  workspace: Workspace,
  resolved: ResolvedRule,
  misses: readonly Miss[],
): ResolvedRule {
  if (misses.length === 0) return resolved;
  const { rule, hasUnknownDeps } = resolved;
  const language = workspace.language(rule.kind.language);
  const uses = [...resolved.uses];
  const blockers = [...resolved.blockers];
  const diagnostics = [...resolved.diagnostics];
  const unexplained: ImportSite[] = [];

  const learnt = learntUses(workspace, resolved, misses);
  // The next run will find the learnt labels listed, and must come to the same result.
  const deps = [
    ...new Set([
      ...resolved.deps.map(({ label }) => label),
      ...[...learnt.values()].flatMap(({ need }) => need.providers),
    ]),
  ];

  function writerOf(path: string, specifier: string): Label | undefined {
    if (rule.gaps.length > 0) return rule.label;
    return deps
      .flatMap((dep) => opaqueProviders(workspace, rule, dep, specifier))
      .find((label) => label.startsWith("//") && isWithin(path, splitLabel(label).package));
  }

  for (const miss of misses) {
    const { site, resolution, condition } = miss;
    const { specifier } = site;
    const { isOutside, missingPath, fallback } = resolution;
    const use = learnt.get(miss);
    const explained = use ? [use] : fallback?.map((need) => ({ need, site, condition }));
    if (explained) {
      uses.push(...explained);
      continue;
    }
    const possible = isOutside
      ? deps.filter((dep) => mayLeadTo(workspace, rule, dep, specifier))
      : [];
    const writer = missingPath === undefined ? undefined : writerOf(missingPath, specifier);

    if (isOutside && (possible.length > 0 || hasUnknownDeps)) {
      unexplained.push(site);
      diagnostics.push(...describeUnexplained(language, rule, site, possible));
    } else if (writer) {
      blockers.push(
        `"${specifier}" may be among the outputs of ${shortLabel(writer)}, which only Bazel knows`,
      );
    } else {
      blockers.push(`its import of "${specifier}" is unresolved`);
      diagnostics.push(...describeUnresolved(language, rule, site, resolution));
    }
  }
  return { ...resolved, uses, blockers, diagnostics, unexplained };
}

/** The imports whose label the workspace's other rules show. */
function learntUses(
  workspace: Workspace,
  { rule, deps, uses }: ResolvedRule,
  misses: readonly Miss[],
): Map<Miss, Use> {
  const language = workspace.language(rule.kind.language);
  const listed = deps.map(({ label }) => label);
  const learnt = misses.flatMap((miss) => {
    const { isOutside, attributes } = miss.resolution;
    const lesson = isOutside ? learnLabel(workspace, rule, miss.site.specifier) : undefined;
    return lesson ? { miss, lesson, need: { providers: [lesson.label], attributes } } : [];
  });
  const needs = [...uses, ...learnt].map(({ need }) => need);
  const isIdle = (dep: Label): boolean => !needs.some((need) => workspace.satisfies(dep, need));

  /** An outside dep that nothing else explains may be this rule's own way to an import. */
  function hasOwnWay({ label, companions }: Lesson, specifier: string): boolean {
    if (listed.some((dep) => workspace.broughtBy(dep).has(label))) return false;
    return listed
      .filter((dep) => !language.rule(dep) && !companions.includes(dep) && isIdle(dep))
      .some((dep) => mayLeadTo(workspace, rule, dep, specifier));
  }

  return new Map(
    learnt
      .filter(({ miss, lesson }) => !hasOwnWay(lesson, miss.site.specifier))
      .map(({ miss, lesson, need }) => {
        return [
          miss,
          { need, site: miss.site, condition: miss.condition, learntFrom: lesson.teachers },
        ];
      }),
  );
}
