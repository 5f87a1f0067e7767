import { type Diagnostic, errorAt, type Package, shortLabel, makeLabel } from "@deplark/bazel";
import { applySplices, compareEntries, locate } from "@deplark/starlark";
import type { Addition, Decision } from "./decision.ts";
import { editsOf } from "./edit-decision.ts";
import type { AddedEntry, ChangedEntry, FileChange, RuleChange } from "./plan.ts";
import { labelsIn } from "./rule.ts";
import type { SlotEntry, WrittenCall } from "./slot.ts";
import type { Workspace } from "./workspace.ts";

type Change = Decision & { readonly call: WrittenCall };

export function isChange(decision: Decision): decision is Change {
  return decision.call !== undefined && decision.additions.length + decision.removals.length > 0;
}

/**
 * Carries out the decisions of one package in its text. The new text is evaluated again, and a
 * call whose edit does not have the intended effect is reported and left as it is.
 */
export function changeFile(
  workspace: Workspace,
  pkg: Package,
  decisions: readonly Change[],
): { file: FileChange | undefined; diagnostics: Diagnostic[] } {
  const before = decisions[0]?.call.file.text ?? "";
  const faultOf = (changes: readonly Change[]): string | undefined =>
    findFault(workspace, pkg, applySplices(before, changes.flatMap(editsOf)), changes);

  const diagnostics: Diagnostic[] = [];
  const isSound = (change: Change): boolean => {
    const fault = faultOf([change]);
    if (fault === undefined) return true;
    const { file, node } = change.call;
    const wanted = change.additions.map(({ label }) => shortLabel(label)).join(", ");
    const advice = `Edit this call by hand${wanted && `. It lacks ${wanted}`}.`;
    const message = `cannot update this call, since the edit would break it: ${fault}`;
    diagnostics.push(errorAt(locate(file, node.start), "cannot-edit", message, advice));
    return false;
  };
  const sound = faultOf(decisions) === undefined ? decisions : decisions.filter(isSound);
  if (sound.length === 0) return { file: undefined, diagnostics };

  const edits = sound.flatMap(editsOf).sort((a, b) => a.start - b.start || a.end - b.end);
  const after = applySplices(before, edits);
  const rules = sound.flatMap(describe);
  return { file: { path: pkg.buildFile, before, after, edits, rules }, diagnostics };
}

function findFault(
  workspace: Workspace,
  pkg: Package,
  text: string,
  changes: readonly Change[],
): string | undefined {
  const after = workspace.evaluate(pkg.buildFile, { ok: true, value: text });
  const known = new Set(pkg.diagnostics.map(({ code }) => code));
  if (after.broken || after.diagnostics.length > pkg.diagnostics.length) {
    return (after.diagnostics.findLast(({ code }) => !known.has(code)) ?? after.diagnostics.at(-1))
      ?.message;
  }
  const targets = new Map(after.targets.map((target) => [target.label, target]));
  for (const { label, slot } of changes.flatMap(({ additions }) => additions)) {
    const isReached = slot.fed.some(({ rule }) => {
      const target = targets.get(rule.label);
      return target && labelsIn(workspace.layout, target, rule.kind.deps).includes(label);
    });
    if (!isReached) return `${shortLabel(label)} would not reach the rule's deps`;
  }
  return undefined;
}

function describe({ rules, additions, removals }: Change): RuleChange[] {
  const target = rules[0]?.rule.target;
  if (!target) return [];
  const { callee, name = target.name, location } = target.call;
  const gone = (attribute: string, { label, key }: SlotEntry): ChangedEntry => {
    return { label: shortLabel(label), attribute, conditions: key === undefined ? [] : [key] };
  };
  const displaced = additions.flatMap(({ slot, place }) =>
    (place.kind === "always" ? place.displaced : []).map((entry) =>
      gone(slot.feed.argument, entry),
    ),
  );
  return [
    {
      label: shortLabel(makeLabel(target.package, name)),
      kind: callee,
      location,
      action: "updated",
      added: additions.map(describeAddition).sort((a, b) => compareEntries(a.label, b.label)),
      removed: [
        ...removals.map(({ slot, entry }) => gone(slot.feed.argument, entry)),
        ...displaced,
      ],
    },
  ];
}

function describeAddition({ label, slot, uses, place }: Addition): AddedEntry {
  const keys = place.kind === "select" ? place.keys : [];
  const sites = new Map(uses.map(({ site }) => [JSON.stringify(site), site]));
  return {
    label: shortLabel(label),
    attribute: slot.feed.argument,
    conditions: place.kind === "branches" ? [...place.branches.keys()] : keys,
    imports: [...sites.values()],
  };
}
