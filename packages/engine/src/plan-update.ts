import { type Diagnostic, parentPath } from "@deplark/bazel";
import { sumCoverage } from "./coverage/coverage.ts";

import { type Decision, isChange } from "./decide/decision.ts";

import { changeFile } from "./edit/change-file.ts";
import { generate, type Generated, mergeChanges } from "./generate/generate.ts";
import { refuseCycles } from "./graph/refuse-cycles.ts";
import { testOnlyWarnings } from "./graph/test-only-warnings.ts";
import { visibilityWarnings } from "./graph/visibility-warnings.ts";
import { outcomesOf } from "./package-outcomes.ts";
import { arrange, type Coverage, EMPTY_PLAN, type FileChange, type Plan } from "./plan.ts";
import { UNRESOLVED_IMPORT } from "./resolve/describe-unresolved.ts";
import { CONFIGURATION } from "./settings/configuration.ts";
import { findScope, type Scope } from "./workspace/scope.ts";
import type { Workspace } from "./workspace/workspace.ts";

export interface PlanRequest extends Scope {
  /** Never remove a dep. */
  readonly addOnly?: boolean;
  /** Report unresolved imports as warnings. */
  readonly allowUnresolved?: boolean;
  /** Called if the plan rests on another program's answer, and so must not be cached. */
  readonly onVolatile?: () => void;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Works out how the BUILD files are to change, and writes nothing. Load the analyzers first. */
export function planUpdate(given: Workspace, request: PlanRequest): Plan {
  const { generation, decisions, coverage, diagnostics } = decideUpdate(given, request);
  const { workspace } = generation;
  const files = mergeChanges(generation, changeFiles(workspace, decisions, diagnostics));
  if ([given, workspace].some(({ languages }) => languages.some((each) => each.isVolatile))) {
    request.onVolatile?.();
  }

  const general = [
    workspace.layout.root.diagnostics,
    workspace.diagnostics,
    workspace.configurationErrors(),
  ];
  const all = arrange([...diagnostics, ...general.flat()]);
  const fatal = all.filter(({ code }) => code === CONFIGURATION);
  if (fatal.length > 0) return { ...EMPTY_PLAN, diagnostics: fatal };
  return { files, diagnostics: request.allowUnresolved ? all.map(allowUnresolved) : all, coverage };
}

/** The stages before any text is edited. */
export function decideUpdate(
  given: Workspace,
  request: PlanRequest,
): {
  generation: Generated;
  decisions: readonly Decision[];
  coverage: Coverage;
  diagnostics: Diagnostic[];
} {
  const givenScope = findScope(given, request);
  const generation = generate(given, givenScope, request.addOnly ?? false);
  const { workspace } = generation;
  const scope = workspace === given ? givenScope : findScope(workspace, request);
  const diagnostics = [...generation.diagnostics, ...scope.diagnostics];
  const { decisions, coverage } = decidePackages(workspace, scope.packages, request, diagnostics);
  return { generation, decisions: refuseCycles(workspace, decisions), coverage, diagnostics };
}

function decidePackages(
  workspace: Workspace,
  packages: readonly string[],
  request: PlanRequest,
  diagnostics: Diagnostic[],
): { decisions: Decision[]; coverage: Coverage } {
  const outcomeOf = outcomesOf(workspace)(request.addOnly ?? false);
  const outcomes = packages.map((path, index) => {
    request.onProgress?.(index, packages.length);
    return outcomeOf(path);
  });
  for (const outcome of outcomes) diagnostics.push(...outcome.diagnostics);
  return {
    decisions: outcomes.flatMap(({ decisions }) => decisions),
    coverage: sumCoverage(outcomes.map(({ coverage }) => coverage)),
  };
}

export function changeFiles(
  workspace: Workspace,
  decisions: readonly Decision[],
  diagnostics: Diagnostic[],
): FileChange[] {
  const byFile = new Map<string, Decision[]>();
  for (const decision of decisions) {
    const path = decision.call?.file.path ?? "";
    if (!byFile.get(path)?.push(decision)) byFile.set(path, [decision]);
    diagnostics.push(
      ...decision.diagnostics,
      ...visibilityWarnings(workspace, decision),
      ...testOnlyWarnings(workspace, decision),
    );
  }
  return [...byFile.keys()].sort().flatMap((path) => {
    const pkg = workspace.package(parentPath(path));
    const changes = byFile.get(path)?.filter(isChange) ?? [];
    if (!pkg || changes.length === 0) return [];
    const changed = changeFile(workspace, pkg, changes);
    diagnostics.push(...changed.diagnostics);
    return changed.file ?? [];
  });
}

function allowUnresolved(diagnostic: Diagnostic): Diagnostic {
  return diagnostic.code === UNRESOLVED_IMPORT
    ? { ...diagnostic, severity: "warning" }
    : diagnostic;
}
