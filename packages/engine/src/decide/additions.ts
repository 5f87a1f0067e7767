import { type Diagnostic, type Label, type Severity, shortLabel } from "@deplark/bazel";
import { expressionsIn, selectDict } from "@deplark/starlark";
import type { Comparison } from "../resolve/compare-deps.ts";
import type { Use } from "../resolve/resolved-rule.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { WrittenCall } from "../workspace/written-call.ts";
import { callFor, missingLoad } from "./call-entries.ts";
import { depsBehind, preferredFor, rank, servesAsWell, slotsFor } from "./choose-slot.ts";
import type { Addition, Place, Removal } from "./decision.ts";
import { placeOnPlatforms } from "./place-on-platforms.ts";
import { isMovable, type Slot } from "./slot.ts";

/** Finds a place in the call for each dep that its rules lack, or says why there is none. */
export function decideAdditions(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
  rules: readonly Comparison[],
): { additions: Addition[]; obstacles: Diagnostic[] } {
  const additions: Addition[] = [];
  const obstacles: Diagnostic[] = [];
  const wanted = new Map(slots.map((slot) => [slot, new Map<Label, Use[]>()]));

  function report(label: Label, uses: readonly Use[], reason: string, severity: Severity): void {
    const [first] = rules;
    const site = uses[0]?.site;
    if (!first || !site) return;
    const { callee, name = first.rule.target.name, location } = first.rule.target.call;
    const { file, line } = site.location;
    obstacles.push({
      severity,
      code: "cannot-add",
      location,
      message: `cannot add ${shortLabel(label)} to ${callee} "${name}": ${reason}`,
      details: [
        `${file}:${line} imports "${site.specifier}". No deps were removed from this call.`,
      ],
    });
  }

  for (const each of rules) {
    for (const [label, uses] of each.missing) {
      const own = slotsFor(workspace, slots, each, uses);
      // The call already lists the label, and the macro passed it on in a form that deplark cannot
      // recognize.
      if (own.some((slot) => slot.entries.some((entry) => entry.label === label && !entry.key))) {
        continue;
      }
      if (
        each.hasUnknownDeps &&
        (!workspace.target(label) || isMentioned(workspace, call, own, label))
      ) {
        report(label, uses, "deps that only Bazel knows may hold it already", "note");
        continue;
      }
      const load = missingLoad(workspace, call, label, uses);
      if (load !== undefined) {
        report(label, uses, `it must be written as a call, and this file lacks ${load}`, "warning");
        continue;
      }
      const ranked = rank(workspace, own, label, preferredFor(workspace, each, uses));
      const slot =
        own.find((other) => wanted.get(other)?.has(label)) ??
        ranked.find((other) => obstacleIn(workspace, call, slots, other, label) === undefined);
      const labels = slot && wanted.get(slot);
      const reason = ranked[0] && obstacleIn(workspace, call, slots, ranked[0], label);
      if (labels) labels.set(label, [...(labels.get(label) ?? []), ...uses]);
      else report(label, uses, reason ?? "no argument of the macro reaches its deps", "error");
    }
  }

  for (const [slot, labels] of wanted) {
    for (const [label, uses] of labels) {
      const place = placeOf(
        workspace,
        call,
        slot,
        label,
        uses,
        narrowerEntries(workspace, call, slots, slot, label),
      );
      if (place)
        additions.push({
          label,
          slot,
          uses,
          place,
          spelling: callFor(workspace, call, label, uses, slot.entries),
        });
      else report(label, uses, "it is listed under a select() key that must stay", "warning");
    }
  }
  return { additions, obstacles };
}

/** Whether the label is written where an unknown value may come from, as in `with_or({…})`. */
function isMentioned(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
  label: Label,
): boolean {
  const roots = [
    ...slots.flatMap(({ argument }) => argument?.value ?? []),
    ...call.file.statements.flatMap((each) => (each.kind === "assignment" ? each.value : [])),
  ];
  const calls = [...expressionsIn(roots)].filter(
    (node) => node.kind === "call" && !selectDict(node),
  );
  return [...expressionsIn(calls)].some((node) => {
    return (
      node.kind === "string" && workspace.layout.parseLabel(node.value, call.package) === label
    );
  });
}

/**
 * Finds entries that can move to `slot` from a narrower slot, such as `test_deps`, because `slot`
 * reaches the same rules.
 */
function narrowerEntries(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
  slot: Slot,
  label: Label,
): Removal[] {
  const isNarrower = (other: Slot): boolean =>
    other !== slot &&
    !other.isKept &&
    other.receivers.every((each) => slot.receivers.includes(each)) &&
    other.parameter.alsoReaches.every((each) => slot.parameter.alsoReaches.includes(each)) &&
    servesAsWell(workspace, other, slot, label);
  return slots
    .filter(isNarrower)
    .flatMap((other) =>
      other.entries
        .filter(
          (entry) => entry.label === label && entry.key === undefined && isMovable(call, entry),
        )
        .map((entry) => ({ slot: other, entry })),
    );
}

function obstacleIn(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
  slot: Slot,
  label: Label,
): string | undefined {
  const { parameter, receivers, argument } = slot;
  if (parameter.given && !argument)
    return `${parameter.argument} is not written in the call itself`;
  const moving = narrowerEntries(workspace, call, slots, slot, label);
  for (const each of receivers) {
    const reach = `${parameter.argument} also reaches ${shortLabel(each.rule.label)}`;
    if (each.rule.label === label) return `${reach}, which would depend on itself`;
    const listed = depsBehind(workspace, slot, each).filter(
      (dep) => dep.label === label && !dep.condition,
    );
    if (listed.length > moving.filter((other) => other.slot.receivers.includes(each)).length) {
      return `${reach}, which would then list it twice`;
    }
  }
  return undefined;
}

function placeOf(
  workspace: Workspace,
  call: WrittenCall,
  slot: Slot,
  label: Label,
  uses: readonly Use[],
  moving: readonly Removal[],
): Place | undefined {
  const written = slot.entries.filter((entry) => entry.label === label);
  const present = slot.receivers
    .flatMap((each) => depsBehind(workspace, slot, each))
    .filter((dep) => dep.label === label);
  const keys = [...new Set(uses.flatMap(({ condition }) => condition?.key ?? []))];
  const allKeys = uses[0]?.condition?.keys ?? [];
  const isConditional =
    uses.every(({ condition }) => condition && sameItems(condition.keys, allKeys)) &&
    keys.length < allKeys.length;
  // A macro may loop over its argument, which it cannot do with a select.
  const takesSelect = slot.selects.length > 0 || !slot.receivers[0]?.rule.target.call.isMacro;

  if (isConditional && moving.length === 0) {
    // The default branch means the same in two selects only if their other keys are the same.
    const select = slot.selects.find((branches) =>
      keys.includes("//conditions:default")
        ? sameItems([...branches.keys()], allKeys)
        : keys.every((key) => branches.has(key)),
    );
    if (select && present.every(({ condition }) => condition && select.has(condition.key))) {
      return {
        kind: "branches",
        branches: new Map([...select].filter(([key]) => keys.includes(key))),
      };
    }
    if (takesSelect && present.length === 0) return { kind: "select", keys, allKeys };
  }
  if (takesSelect && moving.length === 0) {
    const place = placeOnPlatforms(workspace, call, slot, { label, uses }, present);
    if (place) return place;
  }
  const displaced = [...written.map((entry) => ({ slot, entry })), ...moving];
  const canGo =
    present.every(({ condition }) => displaced.some(({ entry }) => entry.key === condition?.key)) &&
    written.every((entry) => isMovable(call, entry));
  return canGo ? { kind: "always", displaced } : undefined;
}

function sameItems(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((item) => b.includes(item));
}
