import type { DepsParameter, Label } from "@deplark/bazel";
import { resolveRule } from "../resolve/resolve-rule.ts";
import type { ResolvedRule } from "../resolve/resolved-rule.ts";
import { expandFiles } from "../workspace/sources.ts";
import type { Workspace } from "../workspace/workspace.ts";

/**
 * Resolves the targets of unknown kinds that receive a slot, such as a test runner in a macro.
 * deplark cannot tell which of their attributes are sources, so it reads every file that they name
 * as if the slot's first rule held it. Those imports can keep a dep, but never add one.
 */
export function otherUsers(
  workspace: Workspace,
  parameter: DepsParameter,
  receivers: readonly ResolvedRule[],
): Map<Label, ResolvedRule> {
  const users = new Map<Label, ResolvedRule>();
  const rule = receivers[0]?.rule;
  if (!rule) return users;
  const language = workspace.language(rule.kind.language);
  const isReceived = (path: string): boolean =>
    receivers.some((each) => workspace.filesHeldBy(each.rule.target).has(path));

  for (const label of parameter.alsoReaches) {
    const target = workspace.target(label);
    const files = target && expandFiles(workspace, target, Object.keys(target.attributes));
    const sources = (files?.sources ?? []).filter(({ path, isOnDisk }) => {
      return isOnDisk && language.reads(path) && !isReceived(path);
    });
    if (sources.length > 0) users.set(label, resolveRule(workspace, { ...rule, sources }));
  }
  return users;
}
