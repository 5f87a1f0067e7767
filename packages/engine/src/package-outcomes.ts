import { type Diagnostic, markUnrepeatable, memoize } from "@deplark/bazel";
import { coverageOf } from "./coverage/coverage.ts";
import { decidePackage } from "./decide/decide-package.ts";
import { type Decision, isChange } from "./decide/decision.ts";
import { packageDiagnostics } from "./decide/package-diagnostics.ts";
import { runChecks } from "./decide/run-checks.ts";
import { type Coverage, EMPTY_PLAN } from "./plan.ts";
import { perWorkspace, type Workspace } from "./workspace/workspace.ts";

/** What a run finds in one package. */
export interface PackageOutcome {
  /** The decisions that change something. Of the others, only the diagnostics are here. */
  readonly decisions: readonly Decision[];
  readonly diagnostics: readonly Diagnostic[];
  readonly coverage: Coverage;
}

/** By whether a run only adds, then by package. An outcome without a change is kept for the next run. */
export const outcomesOf = perWorkspace((workspace) =>
  memoize((addOnly: boolean) =>
    workspace.keeper.keep(`outcome ${addOnly}`, (path) => outcomeOf(workspace, path, addOnly)),
  ),
);

function outcomeOf(workspace: Workspace, path: string, addOnly: boolean): PackageOutcome {
  const pkg = workspace.package(path);
  if (!pkg) return { decisions: [], diagnostics: [], coverage: EMPTY_PLAN.coverage };
  const { checks = [] } = workspace.options;
  const diagnostics = workspace.isIgnored(path) ? [] : packageDiagnostics(workspace, pkg);
  const calls = decidePackage(workspace, pkg, addOnly);
  const decisions: Decision[] = [];
  for (const decided of calls) {
    const decision = runChecks(workspace, checks, decided);
    if (isChange(decision)) decisions.push(decision);
    else diagnostics.push(...decision.diagnostics);
  }
  // The new deps of all packages are searched for cycles together, which needs the decisions alive.
  if (decisions.length > 0) markUnrepeatable();
  const compared = calls.flatMap(({ rules }) => rules.map(({ rule }) => rule));
  return { decisions, diagnostics, coverage: coverageOf(workspace, pkg, compared) };
}
