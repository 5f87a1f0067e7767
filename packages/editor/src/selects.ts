import { type Code, selectDicts, stringList } from "@deplark/starlark";
import { EditError } from "./edit-error.ts";
import { containerOf, type Item } from "./items.ts";
import { isSameLabel } from "./labels.ts";
import { addItems, appendTerm, isAmong, type Placement, stringsIn } from "./lists.ts";
import type { Site } from "./site.ts";
import { attributeSlot, entrySlot, hasKey, type Slot } from "./slot.ts";
import { names } from "./tables.ts";

const DEFAULT_CONDITION = "//conditions:default";

const NOT_CONFIGURABLE = names(`
  compatible_with default_visibility exec_compatible_with licenses name outs restricted_to tags
  visibility`);

export function checkConfigurable(attribute: string): string {
  if (!NOT_CONFIGURABLE.includes(attribute)) return attribute;
  throw new EditError(`Bazel allows no select() in ${attribute}`);
}

/** The branches that the selects of a value have for a condition. */
export function branchSlots(slot: Slot, condition: string): Slot[] {
  const { host } = slot;
  const isBranch = hasKey((key) => isSameLabel(key, condition, host.package));
  return selectDicts(slot.read()).flatMap(({ entries }, index) => {
    const key = entries.find(isBranch)?.key;
    const dict = containerOf(host, () => selectDicts(slot.read())[index]);
    return key?.kind === "string" ? [entrySlot(slot, dict, key.value)] : [];
  });
}

/**
 * Adds strings to the branch for a condition, or else in a new `select()`. A new branch in an
 * existing `select()` would hide that one's default, and could match together with another branch,
 * which Bazel refuses.
 */
export function addToBranch(
  site: Site,
  attribute: string,
  condition: string,
  values: readonly string[],
  placement: Placement,
): void {
  const slot = attributeSlot(site, checkConfigurable(attribute));
  const { host } = slot;
  const always = stringsIn(slot.read(), "plain");
  const items = [...new Set(values)]
    .filter((value) => !always.some(isAmong([value], host.package)))
    .map((value): Item => ({ code: { kind: "string", value } }));
  if (items.length === 0) return;
  const [branch] = branchSlots(slot, condition);
  if (branch) {
    addItems(branch, items, placement);
    return;
  }
  const sorted = placement(host, undefined, items).map(({ code }) => code);
  const branches = new Map<string, Code>([[condition, { kind: "list", items: sorted }]]);
  if (!branches.has(DEFAULT_CONDITION)) branches.set(DEFAULT_CONDITION, stringList([]));
  appendTerm(slot, { kind: "select", branches: [...branches] });
}
