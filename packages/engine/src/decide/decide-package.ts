import type { Label, Package } from "@deplark/bazel";
import type { Comparison } from "../resolve/compare-deps.ts";
import { appliesUnder } from "../resolve/platform-keys.ts";
import type { Dep } from "../resolve/resolved-rule.ts";
import { isCallKept } from "../workspace/keep.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { callFinder, type WrittenCall } from "../workspace/written-call.ts";
import { decideAdditions } from "./additions.ts";
import { compareCalls } from "./compare-calls.ts";
import { type Decision, displacedBy } from "./decision.ts";
import { mayRemove } from "./may-remove.ts";
import { decideRemovals } from "./removals.ts";
import { slotsOf, unkeptRules } from "./slot.ts";

/** Decides, call by call, how the deps of a package are to change. */
export function decidePackage(workspace: Workspace, pkg: Package, addOnly: boolean): Decision[] {
  const findCall = callFinder(workspace, pkg);
  return [...compareCalls(workspace, pkg)].map(([open, rules]) => {
    const unchanged = { rules, call: undefined, additions: [], removals: [], diagnostics: [] };
    // Most calls are up to date, and for those the text of the BUILD file is not parsed again.
    if (rules.every((each) => isUpToDate(workspace, each, addOnly))) return unchanged;
    const call = findCall(open);
    return isCallKept(call.file, call.node)
      ? unchanged
      : decideCall(workspace, call, rules, addOnly);
  });
}

function isUpToDate(workspace: Workspace, compared: Comparison, addOnly: boolean): boolean {
  const { rule, deps, used, missing, diagnostics } = compared;
  const isUsed = ({ label, condition }: Dep): boolean =>
    used.get(label)?.some((use) => appliesUnder(workspace, rule, use, condition?.key)) ?? false;
  const staysQuietly = (label: Label): boolean => {
    const verdict = mayRemove(workspace, rule, label);
    return verdict.kind === "stays" && !verdict.isPrecaution;
  };
  return (
    missing.size + diagnostics.length === 0 &&
    (addOnly || deps.every((dep) => isUsed(dep) || staysQuietly(dep.label)))
  );
}

function decideCall(
  workspace: Workspace,
  call: WrittenCall,
  rules: readonly Comparison[],
  addOnly: boolean,
): Decision {
  const slots = slotsOf(workspace, call, rules);
  const open = unkeptRules(rules, slots);
  const { additions, obstacles } = decideAdditions(workspace, call, slots, open);
  const diagnostics = [...open.flatMap((each) => each.diagnostics), ...obstacles];
  if (addOnly || obstacles.length > 0) return { rules, call, additions, removals: [], diagnostics };

  const { removals: unused, remarks } = decideRemovals(workspace, call, slots, additions);
  const moved = displacedBy(additions).map(({ entry }) => entry);
  const removals = unused.filter(({ entry }) => !moved.includes(entry));
  return { rules, call, additions, removals, diagnostics: [...diagnostics, ...remarks] };
}
