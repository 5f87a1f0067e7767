import { type Diagnostic, type Label, shortLabel } from "@deplark/bazel";
import { locate } from "@deplark/starlark";
import { mayLeadTo } from "../resolve/opaque-deps.ts";
import { appliesUnder } from "../resolve/platform-keys.ts";
import type { ResolvedRule } from "../resolve/resolved-rule.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { WrittenCall } from "../workspace/written-call.ts";
import type { Addition, Removal } from "./decision.ts";
import { headingSupports } from "./evidence/comments.ts";
import { findEvidence } from "./evidence/find-evidence.ts";
import { mayRemove } from "./may-remove.ts";
import type { Slot, SlotEntry } from "./slot.ts";

/** What becomes of an entry. A `reason` completes "It stays because …". */
export type EntryVerdict =
  | { readonly kind: "removed"; readonly along: Label | undefined }
  | { readonly kind: "stays" | "precaution" | "evidence" | "blocked"; readonly reason: string };

const SUPPORT: EntryVerdict = {
  kind: "evidence",
  reason: "the comment below it is a heading only while an entry stands above",
};

/** Finds the entries of a call that may be removed, and notes those that only seem unused. */
export function decideRemovals(
  workspace: Workspace,
  call: WrittenCall,
  slots: readonly Slot[],
  additions: readonly Addition[],
): { removals: Removal[]; remarks: Diagnostic[] } {
  const own = slots.flatMap((slot) =>
    slot.entries.map((entry) => ({
      slot,
      entry,
      verdict: verdictOn(workspace, call, slot, entry),
    })),
  );
  const entriesThatAre = (kind: EntryVerdict["kind"]): SlotEntry[] =>
    own.filter(({ verdict }) => verdict.kind === kind).map(({ entry }) => entry);
  const supports = headingSupports(
    call,
    entriesThatAre("evidence"),
    entriesThatAre("removed"),
    additions,
  );
  const verdicts = own.map((each) =>
    supports.includes(each.entry) ? { ...each, verdict: SUPPORT } : each,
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

    if (verdict.kind === "precaution" || verdict.kind === "evidence") {
      const finding =
        verdict.kind === "evidence" ? `nothing imports ${name}` : `no import of ${name} was found`;
      const message = `${finding}, but it stays because ${verdict.reason}`;
      const details = ["If it is not needed, delete it. If it is, mark it: # keep"];
      return [{ severity: "note", code: "unused-dep", location, message, details }];
    }
    // An error has already said that nothing is removed.
    if (
      verdict.kind !== "blocked" ||
      slot.receivers.some((each) => each.diagnostics.some(({ severity }) => severity !== "note"))
    )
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
  const { label } = entry;
  const stays = (reason: string): EntryVerdict => ({ kind: "stays", reason });
  const importsIt = ({ rule, uses }: ResolvedRule): boolean =>
    uses.some(
      (use) =>
        workspace.satisfies(label, use.need) && appliesUnder(workspace, rule, use, entry.key),
    );
  const staysFor = (user: Label): EntryVerdict =>
    stays(`${shortLabel(user)}, of the same call, imports it`);
  const user = slot.receivers.find(importsIt);
  if (user) return staysFor(user.rule.label);
  if (slot.isKept || entry.isKept) return stays("a # keep comment protects it");
  if (!slot.receivers.every(({ deps }) => deps.some((dep) => dep.label === label))) {
    return stays("the macro puts it to some other use");
  }
  const { layout } = workspace;
  if (slot.parameter.defaults.some((text) => layout.parseLabel(text, call.package) === label)) {
    return stays("it is among the deps that the call has by default");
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
  const users = [...slot.receivers, ...others.values()];
  for (const { rule, unexplained } of users) {
    const site = unexplained.find(({ specifier }) => mayLeadTo(workspace, rule, label, specifier));
    if (site) return stays(`it may provide "${site.specifier}"`);
  }
  const [blocker] = users.flatMap(({ blockers }) => blockers);
  // With a blocker, the dep is not known to be unused.
  if (precaution !== undefined)
    return { kind: blocker === undefined ? "precaution" : "stays", reason: precaution };
  if (blocker !== undefined) return { kind: "blocked", reason: blocker };
  const evidence = findEvidence(workspace, call, entry, users);
  return evidence === undefined
    ? { kind: "removed", along }
    : { kind: "evidence", reason: evidence };
}

/**
 * Whether a rule has no sources. A rule that only wraps other receivers of the slot counts as
 * having theirs.
 */
function hasNoSources(workspace: Workspace, { rule }: ResolvedRule, slot: Slot): boolean {
  const language = workspace.language(rule.kind.language);
  const isReceived = (label: Label): boolean =>
    slot.receivers.some((each) => each.rule.label === label);
  if (rule.kind.schemas) return false;
  if (rule.gaps.length > 0 || rule.sources.some(({ path }) => language.reads(path))) return false;
  return rule.includes.length === 0 || !rule.includes.every(isReceived);
}
