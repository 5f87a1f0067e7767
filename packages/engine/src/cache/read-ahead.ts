import { findScope, type Scope } from "../workspace/scope.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Recorder } from "./recorder.ts";

/** Evaluates the packages of a run, and announces each source that planning is going to read. */
export function readAhead(workspace: Workspace, scope: Scope, recorder: Recorder): void {
  for (const pkg of findScope(workspace, scope).packages) {
    if (workspace.isIgnored(pkg)) continue;
    for (const { kind, sources } of workspace.rulesIn(pkg)) {
      const language = workspace.language(kind.language);
      if (kind.deps.length === 0 || !language.isEnabled(pkg)) continue;
      for (const { path, isOnDisk } of sources) {
        if (!isOnDisk || !language.reads(path) || workspace.isExcludedFile(path)) continue;
        if (language.isKnownByBytes(path)) recorder.expect(language.analyzer, path);
      }
    }
  }
}
