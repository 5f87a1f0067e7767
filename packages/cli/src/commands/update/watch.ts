import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { parentPath } from "@deplark/bazel";
import type { ChangedFile, Plan } from "@deplark/engine";
import { UsageError } from "../../exit.ts";
import { lookAt } from "../../workspace/open-workspace.ts";
import type { PlanOptions } from "../../workspace/plan-workspace.ts";
import { planChanges } from "./plan-changes.ts";
import { Watcher } from "./watcher.ts";

export interface Round {
  /** If `isWritten` is set, the plan has only the files that were written. */
  readonly plan: Plan;
  readonly isWritten: boolean;
}

/** Updates once, and then whatever each save affects, until the process is ended. */
export async function watch(
  root: string,
  options: PlanOptions,
  first: () => Promise<Round>,
  carryOut: (plan: Plan) => Promise<Round>,
): Promise<never> {
  const watcher = new Watcher(root);
  try {
    watcher.follow(await lookAt(root, options), "");
    let round = await first();
    if (round.isWritten) watcher.noteWritten(round.plan.files);
    process.stderr.write("Watching for changes. Press Ctrl-C to stop.\n");
    for (;;) {
      const paths = await watcher.touched();
      if (!existsSync(root)) throw new UsageError(`the workspace ${root} is gone`);
      const workspace = await lookAt(root, options);
      const changes = watcher.changesAt(workspace, paths);
      if (changes.length === 0) continue;
      const isSource = ({ path }: ChangedFile): boolean =>
        workspace.languages.some((each) => each.reads(path));
      // Any other file may be configuration, which may now exclude other directories.
      if (!changes.every(isSource)) watcher.follow(workspace, "");

      const plan = await planChanges(root, workspace, options, changes, unsettled(round));
      // An editor's swap file, or a log of this very output, is no reason to print the same again.
      if (!changes.some(isSource) && isRepeated(plan, round)) continue;
      round = await carryOut(plan);
      if (round.isWritten) watcher.noteWritten(round.plan.files);
    }
  } finally {
    watcher.close();
  }
}

function isRepeated({ files, diagnostics }: Plan, { plan, isWritten }: Round): boolean {
  return isDeepStrictEqual([files, diagnostics], [isWritten ? [] : plan.files, plan.diagnostics]);
}

/** The directories where a round left errors or stale deps. A change anywhere may fix those. */
function unsettled({ plan, isWritten }: Round): string[] {
  const failures = plan.diagnostics.filter(
    ({ severity, code }) => severity === "error" || code === "unresolved-import",
  );
  const stale = isWritten ? [] : plan.files.map(({ path }) => path);
  return [...failures.map(({ location }) => location.file), ...stale].map(parentPath);
}
