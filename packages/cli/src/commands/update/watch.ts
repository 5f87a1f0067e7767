import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { parentPath } from "@deplark/bazel";
import { directoriesOf, newFindings, type Plan } from "@deplark/engine";
import { UsageError } from "../../exit.ts";
import { lookAt } from "../../workspace/open-workspace.ts";
import type { PlanOptions } from "../../workspace/plan-workspace.ts";
import { planAll } from "./plan-changes.ts";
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
    let whole = await planAll(root, options);
    let round = await first();
    if (round.isWritten) watcher.noteWritten(round.plan.files);
    process.stderr.write("Watching for changes. Press Ctrl-C to stop.\n");
    for (;;) {
      const paths = await watcher.touched();
      if (!existsSync(root)) throw new UsageError(`the workspace ${root} is gone`);
      const workspace = await lookAt(root, options);
      const changes = watcher.changesAt(workspace, paths);
      if (changes.length === 0) continue;
      const isSource = (path: string): boolean =>
        workspace.options.analyzers.some(({ extensions }) =>
          extensions.some((each) => path.endsWith(each)),
        );
      // Any other file may be configuration, which may now exclude other directories.
      if (!changes.every(isSource)) watcher.follow(workspace, "");

      // The cache makes a whole plan quick. Findings that the last one had too are left out.
      const before = {
        ...whole,
        files: whole.files.filter(({ path }) => !isWrittenBy(round, path)),
      };
      whole = await planAll(root, options);
      const packages = changes.map((path) => workspace.layout.packageOf(path) ?? "");
      const plan = partOf(whole, [
        ...changes.map(parentPath),
        ...packages,
        ...unsettled(round),
        ...directoriesOf(newFindings(whole, before)),
      ]);
      // An editor's swap file, or a log of this very output, is no reason to print the same again.
      if (!changes.some(isSource) && isRepeated(plan, round)) continue;
      round = await carryOut(plan);
      if (round.isWritten) watcher.noteWritten(round.plan.files);
    }
  } finally {
    watcher.close();
  }
}

function isWrittenBy({ plan, isWritten }: Round, path: string): boolean {
  return isWritten && plan.files.some((file) => file.path === path);
}

function partOf(plan: Plan, directories: readonly string[]): Plan {
  const wanted = new Set(directories);
  return {
    ...plan,
    files: plan.files.filter(({ path }) => wanted.has(parentPath(path))),
    diagnostics: plan.diagnostics.filter(({ location }) => wanted.has(parentPath(location.file))),
  };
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
