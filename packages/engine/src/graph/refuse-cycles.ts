import { type Diagnostic, errorAt, type Label, shortLabel } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import { type Addition, type Decision, refuse } from "../decide/decision.ts";
import { compareDeps } from "../resolve/compare-deps.ts";
import { resolveRule } from "../resolve/resolve-rule.ts";

import type { Workspace } from "../workspace/workspace.ts";
import { edgesOf } from "./edges.ts";
import { components, shortestPath } from "./traverse.ts";

/**
 * Refuses each new dep that would close a cycle. If several new deps close a cycle together, the
 * last in order of package is refused.
 */
export function refuseCycles(
  workspace: Workspace,
  given: readonly Decision[],
): readonly Decision[] {
  const existing = edgesOf(workspace);
  // Refusing a dep also cancels the removals of its call, and a dep that then stays may close
  // another cycle.
  for (let decisions = given; ;) {
    const next = refuseOnce(workspace, decisions, existing);
    if (next.every((decision, index) => decision === decisions[index])) return decisions;
    decisions = next;
  }
}

function importersOf({ slot }: Pick<Addition, "slot">): Label[] {
  return slot.receivers.map(({ rule }) => rule.label);
}

function refuseOnce(
  workspace: Workspace,
  decisions: readonly Decision[],
  existing: (label: Label) => readonly Label[],
): Decision[] {
  const additions = decisions.flatMap((decision) => decision.additions);
  const added = groupByImporter(additions);
  const removed = groupByImporter(decisions.flatMap(({ removals }) => removals));
  const pending = new Set<Addition>();
  const successorsOf = (label: Label): Label[] => [
    ...existing(label).filter(
      (dep) => !removed.get(label)?.some(({ entry }) => entry.label === dep),
    ),
    ...(added.get(label) ?? []).filter((each) => !pending.has(each)).map((each) => each.label),
  ];

  const component = components(
    additions.map(({ label }) => label),
    successorsOf,
  );
  const areTied = (a: Label, b: Label): boolean => component.get(a) === component.get(b);
  for (const each of additions) {
    if (importersOf(each).some((importer) => areTied(importer, each.label))) pending.add(each);
  }

  // Rules of other languages are not read, since their analyzers may not be loaded.
  const siteIn =
    (language: string | undefined) =>
    (from: Label, to: Label): ImportSite | undefined => {
      const addition = added.get(from)?.find(({ label }) => label === to);
      const rule =
        addition || language === undefined ? undefined : workspace.language(language).rule(from);
      const uses =
        addition?.uses ??
        (rule && compareDeps(workspace, resolveRule(workspace, rule)).used.get(to));
      return uses?.[0]?.site;
    };

  return decisions.map((decision) => {
    let result = decision;
    for (const addition of decision.additions.filter((each) => pending.has(each))) {
      const importers = importersOf(addition);
      const back = shortestPath(
        addition.label,
        (label) => importers.includes(label),
        (label) => successorsOf(label).filter((next) => areTied(next, label)),
      );
      const siteOf = siteIn(addition.slot.receivers[0]?.rule.kind.language);
      if (back) result = refuse(result, [addition.label], describeCycle(workspace, back, siteOf));
      else pending.delete(addition);
    }
    return result;
  });
}

function groupByImporter<Change extends Pick<Addition, "slot">>(
  changes: readonly Change[],
): Map<Label, Change[]> {
  const groups = new Map<Label, Change[]>();
  for (const change of changes) {
    for (const importer of importersOf(change)) {
      const group = groups.get(importer) ?? [];
      groups.set(importer, group);
      group.push(change);
    }
  }
  return groups;
}

/** `back` leads from the new dep to the rule that wants it. */
function describeCycle(
  workspace: Workspace,
  back: readonly Label[],
  siteOf: (from: Label, to: Label) => ImportSite | undefined,
): Diagnostic[] {
  const steps = back.map((to, index) => {
    const from = back.at(index - 1) ?? to;
    const site = siteOf(from, to);
    const location = site?.location ?? workspace.target(from)?.call.location;
    return { from: shortLabel(from), to: shortLabel(to), site, location };
  });
  const [first] = steps;
  if (!first?.location) return [];
  const lines = steps.map(({ from, to, site, location }) => {
    const cause = site ? `imports "${site.specifier}"` : "lists it";
    return `${from} -> ${to}: ${location?.file}:${location?.line} ${cause}`;
  });
  const message = `${first.from} cannot depend on ${first.to}, since that would close a cycle`;
  const advice = `The dep was not added, and ${first.from} lost none. Move the shared code to a target of its own.`;
  return [errorAt(first.location, "cycle", message, ...lines, advice)];
}
