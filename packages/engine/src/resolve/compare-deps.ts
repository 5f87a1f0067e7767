import type { Diagnostic, Label } from "@deplark/bazel";
import type { Need } from "../contract/resolution.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { chooseProvider } from "./choose-provider.ts";
import { describeUnresolved } from "./describe-unresolved.ts";
import { PlatformKeys } from "./platform-keys.ts";
import { type Dep, isAccepted, type ResolvedRule, type Use } from "./resolved-rule.ts";

/** The deps of a rule, compared with its imports. */
export interface Comparison extends ResolvedRule {
  /** Each dep that some import needs, with those imports. */
  readonly used: ReadonlyMap<Label, readonly Use[]>;
  /** Each label that the rule lacks, with the imports that need it. */
  readonly missing: ReadonlyMap<Label, readonly Use[]>;
}

export function compareDeps(workspace: Workspace, resolved: ResolvedRule): Comparison {
  const { rule, deps } = resolved;
  const used = new Map<Label, Use[]>();
  const missing = new Map<Label, Use[]>();
  const blockers = [...resolved.blockers];
  const diagnostics: Diagnostic[] = [...resolved.diagnostics];
  const satisfiers = new Map<Need, readonly Dep[]>();
  // Without an import to match, the packages of the deps need not be evaluated.
  const matchers =
    resolved.uses.length > 0 ? deps.map(({ label }) => workspace.matcherOf(label)) : [];
  const unmet: Use[] = [];

  for (const use of resolved.uses) {
    const { need, restriction } = use;
    let found = satisfiers.get(need);
    if (!found) satisfiers.set(need, (found = deps.filter((_, index) => matchers[index]?.(need))));
    for (const { label } of found) append(used, label, use);
    if (need.providers.length === 0) continue;
    const accepted = need.attributes
      ? found.filter(({ attribute }) => isAccepted(need, attribute))
      : found;
    if (covers(accepted, use)) continue;
    if (restriction && new PlatformKeys(workspace, rule).cover(accepted, restriction)) continue;
    unmet.push(use);
  }

  // A need with several providers is decided last, since a dep that is added for another need may
  // satisfy it.
  const undecided: [Use, string][] = [];
  for (const use of unmet) {
    const listed = satisfiers
      .get(use.need)
      ?.find(({ label }) => use.need.providers.includes(label));
    const choice = listed ?? chooseProvider(workspace, rule, use.need);
    if ("label" in choice) append(missing, choice.label, use);
    else undecided.push([use, choice.reason]);
  }
  for (const [use, reason] of undecided) {
    const label = [...missing.keys()].find((each) => workspace.satisfies(each, use.need));
    if (label !== undefined) {
      append(missing, label, use);
    } else {
      const language = workspace.language(rule.kind.language);
      blockers.push(`its import of "${use.site.specifier}" is unresolved`);
      diagnostics.push(...describeUnresolved(language, rule, use.site, { reason }));
    }
  }
  return { ...resolved, blockers, diagnostics, used, missing };
}

/** Whether one of the deps is there in every configuration that has the import. */
function covers(deps: readonly Dep[], use: Use): boolean {
  const hasKey = (key: string): boolean => deps.some(({ condition }) => condition?.key === key);
  return deps.some(({ condition }) => {
    return !condition || condition.key === use.condition?.key || condition.keys.every(hasKey);
  });
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [item]);
  else if (list.at(-1) !== item) list.push(item);
}
