import { existsSync } from "node:fs";
import { parentPath } from "@deplark/bazel";
import type { Plan } from "@deplark/engine";
import { changedDirectories, isInScope, lookAt } from "./changed-scope.ts";
import { UsageError } from "./exit.ts";
import type { PlanOptions } from "./plan-workspace.ts";
import { Watcher } from "./watcher.ts";

export interface Round {
  /** With only the files that were written, if any were to be. */
  readonly plan: Plan;
  readonly isWritten: boolean;
}

/** Updates and reports on some directories, or without them on all that the command names. */
export type Update = (directories?: readonly string[]) => Promise<Round>;

/** Updates once, and then whatever each save bears on, until the process is ended. */
export async function watch(
  root: string,
  options: PlanOptions,
  first: () => Promise<Round>,
  update: Update,
): Promise<never> {
  const watcher = new Watcher(root);
  try {
    watcher.follow(await lookAt(root, options), "");
    let round = await first();
    process.stderr.write("Watching for changes. Press Ctrl-C to stop.\n");
    for (;;) {
      if (round.isWritten) watcher.noteWritten(round.plan.files);
      round = await update(await nextDirectories(root, options, watcher, round));
    }
  } finally {
    watcher.close();
  }
}

async function nextDirectories(
  root: string,
  options: PlanOptions,
  watcher: Watcher,
  last: Round,
): Promise<string[] | undefined> {
  for (;;) {
    const paths = await watcher.touched();
    if (!existsSync(root)) throw new UsageError(`the workspace ${root} is gone`);
    const workspace = await lookAt(root, options);
    const changes = watcher.changesAt(workspace, paths);
    const directories = await changedDirectories(workspace, changes, options);
    if (directories === undefined) {
      // The configuration may now exclude other directories.
      watcher.follow(workspace, "");
      return undefined;
    }
    if (directories.length === 0) continue;
    const again = unsettled(last).filter(
      (directory) => workspace.isReached(directory) && isInScope(workspace, directory, options),
    );
    return [...new Set([...directories, ...again])];
  }
}

/** Where a round left something undone, which a change anywhere may put right. */
function unsettled({ plan, isWritten }: Round): string[] {
  const failures = plan.diagnostics.filter(
    ({ severity, code }) => severity === "error" || code === "unresolved-import",
  );
  const stale = isWritten ? [] : plan.files.map(({ path }) => path);
  return [...failures.map(({ location }) => location.file), ...stale].map(parentPath);
}
