import type { Label } from "@deplark/bazel";
import type { Comparison } from "../resolve/compare-deps.ts";
import { type Dep, isAccepted, type ResolvedRule, type Use } from "../resolve/resolved-rule.ts";
import { ROUTE } from "../settings/core-directives.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Slot } from "./slot.ts";

/** The slots of a rule that reach an attribute in which a dep satisfies all of some imports. */
export function slotsFor(
  workspace: Workspace,
  slots: readonly Slot[],
  receiver: Comparison,
  uses: readonly Use[],
): Slot[] {
  return slots.filter(
    (slot) =>
      slot.receivers.includes(receiver) &&
      !slot.isKept &&
      attributesOf(workspace, slot, receiver).some((name) =>
        uses.every(({ need }) => isAccepted(need, name)),
      ),
  );
}

/**
 * Whether a dep may move from one slot to another without failing an import that it satisfies now.
 * A dep that the program needs to run cannot move to an attribute that only a type checker reads.
 */
export function servesAsWell(workspace: Workspace, from: Slot, to: Slot, label: Label): boolean {
  return from.receivers.every((receiver) => {
    const accepts = (slot: Slot, { need }: Use): boolean =>
      attributesOf(workspace, slot, receiver).some((name) => isAccepted(need, name));
    return receiver.uses.every(
      (use) => !workspace.satisfies(label, use.need) || !accepts(from, use) || accepts(to, use),
    );
  });
}

/** The attributes of a rule that a slot reaches. */
function attributesOf(
  workspace: Workspace,
  { parameter }: Slot,
  { rule }: ResolvedRule,
): readonly string[] {
  return (
    workspace.depsParametersOf(rule.target).find(({ argument }) => argument === parameter.argument)
      ?.attributes ?? []
  );
}

/** The deps that a rule has in the attributes that a slot reaches, or has without listing them. */
export function depsBehind(workspace: Workspace, slot: Slot, receiver: ResolvedRule): Dep[] {
  const others = receiver.rule.kind.deps.filter(
    (name) => !attributesOf(workspace, slot, receiver).includes(name),
  );
  return receiver.deps.filter(({ attribute = "" }) => !others.includes(attribute));
}

/** Tells whether a slot reaches the attribute that all of some imports want their dep in. */
export function preferredFor(
  workspace: Workspace,
  receiver: Comparison,
  uses: readonly Use[],
): (slot: Slot) => boolean {
  const [usual = ""] = receiver.rule.kind.deps;
  const [wanted = usual, other] = new Set(uses.map(({ need }) => need.attributes?.[0] ?? usual));
  return (slot) =>
    attributesOf(workspace, slot, receiver).includes(other === undefined ? wanted : usual);
}

/**
 * The slots that the settings name come first, then those that reach the preferred attribute. Of
 * equals, the one that reaches the fewest rules comes first.
 */
export function rank(
  workspace: Workspace,
  slots: readonly Slot[],
  label: Label,
  isPreferred: (slot: Slot) => boolean,
): Slot[] {
  const importer = slots[0]?.receivers[0]?.rule.target;
  if (!importer || slots.length === 1) return [...slots];
  const provider = workspace.target(label);
  const routes = ROUTE.all(workspace.settings(importer.package)).filter(({ macro }) => {
    return macro === importer.call.callee;
  });
  const route = [provider?.call.callee, provider?.kind, "*"]
    .map((kind) => routes.find(({ providerKind }) => providerKind === kind))
    .find(Boolean);
  const tier = (slot: Slot): number =>
    slot.parameter.argument === route?.argument ? 0 : isPreferred(slot) ? 1 : 2;
  return slots.toSorted((a, b) => tier(a) - tier(b) || a.receivers.length - b.receivers.length);
}
