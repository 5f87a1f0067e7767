import { type Diagnostic, type Label, shortLabel } from "@deplark/bazel";
import { commentsOnLines, locate } from "@deplark/starlark";
import { type Analysis, satisfies } from "./analyze.ts";
import type { Removal } from "./decision.ts";
import { judge } from "./judge.ts";
import type { Slot, SlotEntry, WrittenCall } from "./slot.ts";
import type { Workspace } from "./workspace.ts";

/** What becomes of an entry. A `reason` completes "It stays because …". */
export type Fate =
  | { readonly kind: "removed"; readonly along: Label | undefined }
  | { readonly kind: "stays" | "precaution" | "blocked" | "commented"; readonly reason: string };

/** Finds the entries of a call that are proven unused, and remarks on those that only seem so. */
export function decideRemovals(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
): { removals: Removal[]; remarks: Diagnostic[] } {
  const fates = slots.flatMap((slot) =>
    slot.entries.map((entry) => ({ slot, entry, fate: fateOf(workspace, call, slot, entry) })),
  );
  const going = fates.filter(({ fate }) => fate.kind === "removed").map(({ entry }) => entry.label);
  const removals = fates
    .filter(({ fate }) => fate.kind === "removed" && (!fate.along || going.includes(fate.along)))
    .map(({ slot, entry }) => ({ slot, entry }));

  const remarks = fates.flatMap(({ slot, entry, fate }): Diagnostic[] => {
    const location = locate(call.file, entry.node.start);
    const name = shortLabel(entry.label);
    if (fate.kind === "commented") {
      const message = `nothing imports ${name}, but it stays because ${fate.reason}`;
      const details = ["Delete the line, or begin the comment with: # keep:"];
      return [{ severity: "warning", code: "unused-dep", location, message, details }];
    }
    if (fate.kind === "precaution") {
      const message = `no import of ${name} was found, but it stays because ${fate.reason}`;
      const details = ["If it is not needed, delete it. If it is, mark it: # keep"];
      return [{ severity: "note", code: "unused-dep", location, message, details }];
    }
    // An error has already said that nothing is removed.
    if (fate.kind !== "blocked" || slot.receivers.some((each) => each.diagnostics.length > 0))
      return [];
    const message = `no import of ${name} was found, but it stays because ${fate.reason}`;
    return [{ severity: "note", code: "add-only", location, message, details: [] }];
  });
  return { removals, remarks };
}

export function fateOf(
  workspace: Workspace,
  call: WrittenCall,
  slot: Slot,
  entry: SlotEntry,
): Fate {
  const { label, node } = entry;
  const stays = (reason: string): Fate => ({ kind: "stays", reason });
  const importsIt = ({ uses }: Analysis): boolean =>
    uses.some(({ need }) => satisfies(workspace, label, need));
  const staysFor = (user: Label): Fate =>
    stays(`${shortLabel(user)}, of the same call, imports it`);
  const user = slot.receivers.find(importsIt);
  if (user) return staysFor(user.rule.label);
  if (slot.isKept || entry.isKept) return stays("a # keep comment protects it");
  if (!slot.receivers.every(({ deps }) => deps.some((dep) => dep.label === label))) {
    return stays("the macro puts it to some other use");
  }
  const idle = slot.receivers.find((each) => hasNoSources(workspace, each, slot));
  if (idle)
    return stays(`${shortLabel(idle.rule.label)} has no sources, so its deps are its purpose`);

  let along: Label | undefined;
  let precaution: string | undefined;
  for (const { rule } of slot.receivers) {
    const verdict = judge(workspace, rule, label);
    if (verdict.kind === "removable") along ??= verdict.along;
    else if (verdict.isPrecaution) precaution ??= verdict.reason;
    else return verdict;
  }
  if (along && !slot.entries.some((other) => other.label === along)) {
    return stays(
      `it may have an effect without being imported, and ${shortLabel(along)} is not listed`,
    );
  }
  const others = slot.otherUsers();
  for (const [other, analysis] of others) if (importsIt(analysis)) return staysFor(other);
  const [blocker] = [...slot.receivers, ...others.values()].flatMap(({ blockers }) => blockers);
  // With a blocker, the dep is not known to be unused.
  if (precaution !== undefined)
    return { kind: blocker === undefined ? "precaution" : "stays", reason: precaution };
  if (blocker !== undefined) return { kind: "blocked", reason: blocker };
  if (commentsOnLines(call.file, node).length > 0) {
    return { kind: "commented", reason: "a comment is on its line" };
  }
  return { kind: "removed", along };
}

/** A rule that only wraps others of the same slot needs no more than they do. */
function hasNoSources(workspace: Workspace, { rule }: Analysis, slot: Slot): boolean {
  const language = workspace.language(rule.kind.language);
  const isReceived = (label: Label): boolean =>
    slot.receivers.some((each) => each.rule.label === label);
  if (rule.gaps.length > 0 || rule.sources.some(({ path }) => language.reads(path))) return false;
  return rule.includes.length === 0 || !rule.includes.every(isReceived);
}
