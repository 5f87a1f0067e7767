import type { Recorder } from "./cache/recorder.ts";
import { outcomesOf } from "./package-outcomes.ts";
import type { PlanRequest } from "./plan-update.ts";
import type { Language } from "./workspace/language.ts";
import { loadAnalyzers } from "./workspace/load-analyzers.ts";
import { findScope } from "./workspace/scope.ts";
import type { Workspace } from "./workspace/workspace.ts";

/**
 * Does what must come before `planUpdate`, which is synchronous. It evaluates the packages that no
 * earlier run has settled, tells the recorder of their sources, and loads their languages. It gives
 * those packages.
 */
export async function prepareRun(
  workspace: Workspace,
  request: PlanRequest,
  recorder?: Recorder,
): Promise<string[]> {
  const scope = findScope(workspace, request);
  const { isKept } = outcomesOf(workspace)(request.addOnly ?? false);
  const packages = scope.packages.filter((pkg) => !isKept(pkg));
  if (recorder) for (const pkg of packages) announceSources(workspace, pkg, recorder);

  const generated = scope.directories.filter((each) => workspace.survey(each).generates);
  const isNeeded = (language: Language): boolean =>
    packages.some((pkg) => language.rulesIn(pkg).length > 0) ||
    generated.some((directory) =>
      [...workspace.layout.entries(directory).keys()].some((name) => language.reads(name)),
    );
  const needed = workspace.languages.filter((each) => each.analyzer.load && isNeeded(each));
  await loadAnalyzers(needed.map(({ analyzer }) => analyzer));
  return packages;
}

function announceSources(workspace: Workspace, pkg: string, recorder: Recorder): void {
  if (workspace.isIgnored(pkg)) return;
  for (const { kind, sources } of workspace.rulesIn(pkg)) {
    const language = workspace.language(kind.language);
    if (kind.deps.length === 0 || !language.isEnabled(pkg)) continue;
    for (const { path, isOnDisk } of sources) {
      if (!isOnDisk || !language.reads(path) || workspace.isExcludedFile(path)) continue;
      if (language.isKnownByBytes(path)) recorder.expect(language.analyzer, path);
    }
  }
}
