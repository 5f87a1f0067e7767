import type { Analyzer } from "../contract/analyzer.ts";
import type { Language } from "./language.ts";
import { findScope, type Scope } from "./scope.ts";
import type { Workspace } from "./workspace.ts";

/** Gets some analyzers ready to read. Planning is synchronous, so this comes before it. */
export async function loadAnalyzers(analyzers: readonly Analyzer[]): Promise<void> {
  for (const analyzer of analyzers) await analyzer.load?.();
}

/** Loads only the analyzers that have a rule or a source among the directories of a run. */
export function loadAnalyzersFor(workspace: Workspace, scope: Scope): Promise<void> {
  const { directories, packages } = findScope(workspace, scope);
  const isNeeded = (language: Language): boolean =>
    packages.some((pkg) => language.rulesIn(pkg).length > 0) ||
    directories.some((directory) =>
      [...workspace.layout.entries(directory).keys()].some((name) => language.reads(name)),
    );
  const needed = workspace.languages.filter((each) => each.analyzer.load && isNeeded(each));
  return loadAnalyzers(needed.map(({ analyzer }) => analyzer));
}
