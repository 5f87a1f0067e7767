import type { Label } from "@deplark/bazel";
import { PlatformKeys, unite } from "../resolve/platform-keys.ts";
import type { Dep, Use } from "../resolve/resolved-rule.ts";
import { isKept } from "../workspace/keep.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { WrittenCall } from "../workspace/written-call.ts";
import type { Place } from "./decision.ts";
import { isMovable, type Slot } from "./slot.ts";

/**
 * Finds the branches for a dep that only some platforms need. `present` are the deps with the same
 * label that the rules already have. Older versions of Bazel refuse a label that two selects of one
 * sum have, so those entries move if the dep does not fit their select.
 */
export function placeOnPlatforms(
  workspace: Workspace,
  call: WrittenCall,
  slot: Slot,
  { label, uses }: { readonly label: Label; readonly uses: readonly Use[] },
  present: readonly Dep[],
): Place | undefined {
  const rule = slot.receivers[0]?.rule;
  if (!rule || !uses.every(({ restriction }) => restriction)) return undefined;
  const platformKeys = new PlatformKeys(workspace, rule);
  const written = slot.entries.filter((entry) => entry.label === label);
  const listed = written.flatMap(({ key = "" }) => platformKeys.labelOf(key) ?? []);
  const isWritten = ({ condition }: Dep): boolean =>
    written.some(({ key }) => key === condition?.key);
  if (listed.length < written.length || !present.every(isWritten)) return undefined;

  const needed = uses.flatMap(({ restriction }) => restriction?.keys ?? []);
  const { family, keys } = unite(platformKeys.table, [...listed, ...needed]);
  const open = slot.platformSelects.filter(({ family: own, term, branches }) => {
    const spans = [term, ...keys.flatMap((key) => branches.get(key)?.entry ?? [])];
    return own === family && !spans.some((span) => isKept(call.file, span));
  });
  const holder = open.find(({ dict }) =>
    written.every(({ node }) => dict.start < node.start && node.end < dict.end),
  );
  if (holder) {
    const lacking = keys.filter((key) => !listed.includes(key));
    return { kind: "platforms", family, keys: lacking, select: holder, displaced: [] };
  }
  if (!written.every((entry) => isMovable(call, entry))) return undefined;
  const displaced = written.map((entry) => ({ slot, entry }));
  return { kind: "platforms", family, keys, select: open[0], displaced };
}
