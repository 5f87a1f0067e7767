import { type Diagnostic, type Label, shortLabel } from "@deplark/bazel";
import { commentsOnLines, locate } from "@deplark/starlark";
import type { ResolvedRule } from "../resolve/resolve-rule.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { WrittenCall } from "../workspace/written-call.ts";
import type { Removal } from "./decision.ts";
import { mayRemove } from "./may-remove.ts";
import type { Slot, SlotEntry } from "./slot.ts";

/** What becomes of an entry. A `reason` completes "It stays because …". */
export type EntryVerdict =
  | { readonly kind: "removed"; readonly along: Label | undefined }
  | { readonly kind: "stays" | "precaution" | "blocked" | "commented"; readonly reason: string };

/** Finds the entries of a call that are proven unused, and remarks on those that only seem so. */
export function decideRemovals(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
): { removals: Removal[]; remarks: Diagnostic[] } {
  const verdicts = slots.flatMap((slot) =>
    slot.entries.map((entry) => ({
      slot,
      entry,
      verdict: verdictOn(workspace, call, slot, entry),
    })),
  );
  const going = verdicts
    .filter(({ verdict }) => verdict.kind === "removed")
    .map(({ entry }) => entry.label);
  const removals = verdicts
    .filter(
      ({ verdict }) =>
        verdict.kind === "removed" && (!verdict.along || going.includes(verdict.along)),
    )
    .map(({ slot, entry }) => ({ slot, entry }));

  const remarks = verdicts.flatMap(({ slot, entry, verdict }): Diagnostic[] => {
    const location = locate(call.file, entry.node.start);
    const name = shortLabel(entry.label);
    if (verdict.kind === "commented") {
      const message = `nothing imports ${name}, but it stays because ${verdict.reason}`;
      const details = ["Delete the line, or begin the comment with: # keep:"];
      return [{ severity: "warning", code: "unused-dep", location, message, details }];
    }
    if (verdict.kind === "precaution") {
      const message = `no import of ${name} was found, but it stays because ${verdict.reason}`;
      const details = ["If it is not needed, delete it. If it is, mark it: # keep"];
      return [{ severity: "note", code: "unused-dep", location, message, details }];
    }
    // An error has already said that nothing is removed.
    if (verdict.kind !== "blocked" || slot.receivers.some((each) => each.diagnostics.length > 0))
      return [];
    const message = `no import of ${name} was found, but it stays because ${verdict.reason}`;
    return [{ severity: "note", code: "add-only", location, message, details: [] }];
  });
  return { removals, remarks };
}

export function verdictOn(
  workspace: Workspace,
  call: WrittenCall,
  slot: Slot,
  entry: SlotEntry,
): EntryVerdict {
  const { label, node } = entry;
  const stays = (reason: string): EntryVerdict => ({ kind: "stays", reason });
  const importsIt = ({ uses }: ResolvedRule): boolean =>
    uses.some(({ need }) => workspace.satisfies(label, need));
  const staysFor = (user: Label): EntryVerdict =>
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
    const verdict = mayRemove(workspace, rule, label);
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
  for (const [other, resolved] of others) if (importsIt(resolved)) return staysFor(other);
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
function hasNoSources(workspace: Workspace, { rule }: ResolvedRule, slot: Slot): boolean {
  const language = workspace.language(rule.kind.language);
  const isReceived = (label: Label): boolean =>
    slot.receivers.some((each) => each.rule.label === label);
  if (rule.gaps.length > 0 || rule.sources.some(({ path }) => language.reads(path))) return false;
  return rule.includes.length === 0 || !rule.includes.every(isReceived);
}
