import { realpathSync } from "node:fs";
import { Workspace } from "@deplark/editor";
import { UsageError } from "../exit.ts";
import { locateRoot, workingDirectory } from "../workspace/locate-workspace.ts";

export function openEditor(repoRoot: string | undefined): Workspace {
  return new Workspace(locateRoot(repoRoot), realpathSync.native(workingDirectory()));
}

/** Finds the files at some places, each once. A place without any file is a usage error. */
export function findFiles(
  workspace: Workspace,
  places: readonly string[],
): ReturnType<Workspace["find"]> {
  const found = places.map((place) => {
    const result = workspace.find(place);
    const [problem] = result.paths.length === 0 ? result.diagnostics : [];
    if (problem) throw new UsageError(`${place || "."}: ${problem.message}`);
    return result;
  });
  return {
    paths: [...new Set(found.flatMap(({ paths }) => paths))],
    diagnostics: found.flatMap(({ diagnostics }) => diagnostics),
  };
}
