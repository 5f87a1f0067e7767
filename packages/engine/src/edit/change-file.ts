import {
  type Diagnostic,
  errorAt,
  type Label,
  makeLabel,
  type Package,
  shortLabel,
  type Target,
} from "@deplark/bazel";
import { applySplices, compareEntries, locate, spliceOf } from "@deplark/starlark";
import {
  type Addition,
  type Change,
  displacedBy,
  isChange,
  type Removal,
} from "../decide/decision.ts";
import type { AddedEntry, ChangedEntry, FileChange, RuleChange } from "../plan.ts";
import { labelsIn } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { markKept } from "./mark-kept.ts";
import { editsOf } from "./splices.ts";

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
  const soundPart = (change: Change, fault: string): Change[] => {
    const location = locate(change.call.file, change.call.node.start);
    const adding = { ...change, removals: [] };
    const addingFault = change.removals.length === 0 ? fault : faultOf([adding]);
    if (addingFault === undefined) {
      const labels = listOf(change.removals.map(({ entry }) => entry));
      const message = `nothing imports ${labels}, but it stays because the call needs it: ${fault}`;
      const details = ["To say so, add a comment to its line: # keep"];
      diagnostics.push({ severity: "warning", code: "unused-dep", location, message, details });
      return isChange(adding) ? [adding] : [];
    }
    const message = `cannot update this call, since the edit would break it: ${addingFault}`;
    const advice = `Edit this call by hand. It lacks ${listOf(change.additions)}.`;
    diagnostics.push(errorAt(location, "cannot-edit", message, advice));
    return [];
  };
  // Each trial evaluates the whole file, so the calls at fault are found by halving.
  const soundAmong = (changes: readonly Change[]): readonly Change[] => {
    const fault = faultOf(changes);
    const [first, second] = changes;
    if (fault === undefined || !first) return changes;
    if (!second) return soundPart(first, fault);
    const middle = changes.length >> 1;
    return [...soundAmong(changes.slice(0, middle)), ...soundAmong(changes.slice(middle))];
  };
  const sound = soundAmong(decisions);
  if (sound.length === 0) return { file: undefined, diagnostics };

  const splices = sound.flatMap(editsOf).sort((a, b) => a.start - b.start || a.end - b.end);
  const after = markKept(before, splices, sound);
  const edits = sound.some(({ keeps }) => keeps?.size) ? [spliceOf(before, after)] : splices;
  const rules = sound.flatMap(describe);
  return { file: { path: pkg.buildFile, before, after, edits, rules }, diagnostics };
}

function listOf(entries: readonly { readonly label: Label }[]): string {
  return entries.map(({ label }) => shortLabel(label)).join(", ");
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
  const lost = pkg.targets.find(({ label }) => !targets.has(label));
  if (lost) return `it would no longer make ${shortLabel(lost.label)}`;
  for (const { label, slot } of changes.flatMap(({ additions }) => additions)) {
    const isReached = slot.receivers.some(({ rule }) => {
      const target = targets.get(rule.label);
      return target && labelsIn(workspace.layout, target, rule.kind.deps).includes(label);
    });
    if (!isReached) return `${shortLabel(label)} would not reach the rule's deps`;
  }
  // An addition can displace a default, as in `deps or DEFAULT` or a branch that was `None`.
  for (const { rules, removals } of changes.filter(({ additions }) => additions.length > 0)) {
    for (const { rule } of rules) {
      const depsOf = (target = rule.target): Label[] =>
        labelsIn(workspace.layout, target, rule.kind.deps);
      const expected = [
        ...depsOf(targets.get(rule.label)),
        ...removals.map(({ entry }) => entry.label),
      ];
      const displaced = depsOf().find((label) => !expected.includes(label));
      if (displaced) return `the rule would lose ${shortLabel(displaced)}`;
    }
  }
  return undefined;
}

function describe({ rules, additions, removals, keeps = new Map() }: Change): RuleChange[] {
  const target = rules[0]?.rule.target;
  if (!target) return [];
  const { callee, location } = target.call;
  const kept = [...keeps].map(([removal, reason]) => ({ ...describeRemoval(removal), reason }));
  return [
    {
      label: labelOfCall(target),
      kind: callee,
      location,
      action: "updated",
      added: additions.map(describeAddition).sort((a, b) => compareEntries(a.label, b.label)),
      removed: [...removals, ...displacedBy(additions)].map(describeRemoval),
      ...(kept.length > 0 && { kept }),
    },
  ];
}

/** The label that the call which made a target is named by. A macro may make no such target. */
export function labelOfCall({ package: pkg, call, name }: Target): string {
  return shortLabel(makeLabel(pkg, call.name ?? name));
}

function describeRemoval({ slot, entry: { label, key } }: Removal): ChangedEntry {
  const conditions = key === undefined ? [] : [key];
  return { label: shortLabel(label), attribute: slot.parameter.argument, conditions };
}

function describeAddition({ label, slot, uses, place }: Addition): AddedEntry {
  const keys = "keys" in place ? place.keys : [];
  const sites = new Map(uses.map(({ site }) => [JSON.stringify(site), site]));
  return {
    label: shortLabel(label),
    attribute: slot.parameter.argument,
    conditions: place.kind === "branches" ? [...place.branches.keys()] : keys,
    imports: [...sites.values()],
  };
}
