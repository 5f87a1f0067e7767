import { arrange, type Workspace } from "@deplark/engine";
import { printDiagnostics } from "../reporters/diagnostics.ts";

/** Reads the directives of every directory, prints what is wrong, and says whether all is well. */
export function validateConfiguration(workspace: Workspace): boolean {
  for (const directory of workspace.directories()) workspace.settings(directory);
  printDiagnostics(arrange(workspace.configurationErrors()));
  return workspace.configurationErrors().length === 0;
}
