import type { Package } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import { compareDeps, type Comparison } from "../resolve/compare-deps.ts";
import { resolveRule } from "../resolve/resolve-rule.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** Compares the rules of a package with their imports, and groups them by the call that made them. */
export function compareCalls(workspace: Workspace, pkg: Package): Map<number, Comparison[]> {
  if (workspace.isIgnored(pkg.path)) return new Map();
  const calls = new Map<number, Rule[]>();
  for (const rule of workspace.rulesIn(pkg.path)) {
    const { open } = rule.target.call;
    if (rule.kind.deps.length > 0) calls.set(open, [...(calls.get(open) ?? []), rule]);
  }
  const isEnabled = ({ kind }: Rule): boolean =>
    workspace.language(kind.language).isEnabled(pkg.path);
  const compare = (rule: Rule): Comparison => compareDeps(workspace, resolveRule(workspace, rule));
  return new Map(
    [...calls]
      .filter(([, rules]) => rules.every(isEnabled))
      .map(([open, rules]) => [open, rules.map(compare)]),
  );
}
