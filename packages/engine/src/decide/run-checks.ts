import type { Label } from "@deplark/bazel";
import type { Check, Edge } from "../contract/check.ts";
import type { Comparison } from "../resolve/compare-deps.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Decision, refuse } from "./decision.ts";

export function edgesOf(decision: Decision, compared: Comparison): Edge[] {
  const removed = decision.removals.filter(({ slot }) => slot.receivers.includes(compared));
  const edges = new Map<Label, Edge>();
  for (const { label } of compared.deps) {
    const status = removed.some(({ entry }) => entry.label === label) ? "removed" : "listed";
    const imports = compared.used.get(label)?.map(({ site }) => site) ?? [];
    edges.set(label, { label, status, imports });
  }
  for (const { label, slot, uses } of decision.additions) {
    const imports = uses.map(({ site }) => site);
    if (slot.receivers.includes(compared)) edges.set(label, { label, status: "added", imports });
  }
  return [...edges.values()];
}

/** Runs the checks in order. Each sees what is left of the decision after those before it. */
export function runChecks(
  workspace: Workspace,
  checks: readonly Check[],
  decision: Decision,
): Decision {
  return checks.reduce((left, check) => runCheck(workspace, check, left), decision);
}

function runCheck(workspace: Workspace, check: Check, decision: Decision): Decision {
  const findings = decision.rules.flatMap((compared) => {
    return check(compared.rule, edgesOf(decision, compared), workspace);
  });
  const checked = refuse(
    decision,
    findings.flatMap(({ refuses = [] }) => refuses),
    findings.map(({ diagnostic }) => diagnostic),
  );
  const isRefused = findings.some(({ refusesAll }) => refusesAll);
  return isRefused ? { ...checked, additions: [], removals: [] } : checked;
}
