import type { Label } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import { labelsIn } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Amendment, Revisions } from "./revision.ts";

/** Whether a rule is of a language that drafts rules without sources, and so also deletes them. */
export function isDrafted(workspace: Workspace, { kind, target }: Rule): boolean {
  const language = workspace.language(kind.language);
  return language.isEnabled(target.package) && language.conventions()?.draftsFor !== undefined;
}

/**
 * Finds the rules that have no sources and are made only of rules that are emptied, as a binary is
 * of its library. Each is given with the rules that it follows.
 */
export function findFollowers(
  workspace: Workspace,
  revisions: Revisions,
  emptied: readonly Amendment[],
): Map<Amendment, Amendment[]> {
  const going = new Map<Label, Amendment>(emptied.map((each) => [each.rule.label, each]));
  const followers = new Map<Amendment, Amendment[]>();
  for (const { rule: leader } of going.values()) {
    for (const rule of workspace.rulesIn(leader.target.package)) {
      const { label, target, kind, sources, gaps, includes } = rule;
      if (going.has(label) || sources.length + gaps.length > 0) continue;
      const parts = [...includes, ...labelsIn(workspace.layout, target, kind.schemas ?? [])];
      const leaders = parts.flatMap((part) => going.get(part) ?? []);
      if (parts.length === 0 || leaders.length < parts.length) continue;
      const call = isDrafted(workspace, rule) ? revisions.editableCall(rule) : undefined;
      const amendment = call && revisions.amend(rule, call);
      if (!amendment || amendment.added.length > 0) continue;
      going.set(label, amendment);
      followers.set(amendment, leaders);
    }
  }
  return followers;
}
