import { type Condition, isWithin, type Label, shortLabel, splitLabel } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import type { Unresolved } from "../contract/resolution.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { describeUnexplained, describeUnresolved } from "./describe-unresolved.ts";
import { learnLabel } from "./learn-label.ts";
import { mayLeadTo, opaqueProviders } from "./opaque-deps.ts";
import type { ResolvedRule } from "./resolved-rule.ts";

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
  const deps = resolved.deps.map(({ label }) => label);
  const uses = [...resolved.uses];
  const blockers = [...resolved.blockers];
  const diagnostics = [...resolved.diagnostics];
  const unexplained: ImportSite[] = [];

  const learnt = misses.map(({ site, resolution }) => {
    const label = resolution.isOutside ? learnLabel(workspace, rule, site.specifier) : undefined;
    return label && { providers: [label], attributes: resolution.attributes };
  });
  const needs = [...uses.map(({ need }) => need), ...learnt.filter((need) => need !== undefined)];
  const isIdle = (dep: Label): boolean => !needs.some((need) => workspace.satisfies(dep, need));

  function writerOf(path: string, specifier: string): Label | undefined {
    if (rule.gaps.length > 0) return rule.label;
    return deps
      .flatMap((dep) => opaqueProviders(workspace, rule, dep, specifier))
      .find((label) => label.startsWith("//") && isWithin(path, splitLabel(label).package));
  }

  for (const [index, { site, resolution, condition }] of misses.entries()) {
    const { specifier } = site;
    const { isOutside, missingPath } = resolution;
    const need = learnt[index];
    const possible = isOutside
      ? deps.filter((dep) => mayLeadTo(workspace, rule, dep, specifier))
      : [];
    // An outside dep that nothing else explains may be this rule's own way to the import.
    const hasRival = possible.some((dep) => isIdle(dep) && !language.rule(dep));
    const writer = missingPath === undefined ? undefined : writerOf(missingPath, specifier);

    if (need && (!hasRival || deps.some((dep) => workspace.satisfies(dep, need)))) {
      uses.push({ need, site, condition });
    } else if (isOutside && (possible.length > 0 || hasUnknownDeps)) {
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
