import {
  AnswerStore,
  keepEdges,
  type Plan,
  type PlanRequest,
  planUpdate,
  prepareRun,
  Recorder,
  toTables,
  Workspace,
} from "@deplark/engine";
import type { WorkspaceFlags } from "./flags.ts";
import { type CacheOptions, describeRequest, openCache } from "./open-cache.ts";
import { workspaceOptions } from "./open-workspace.ts";
import { ReaderPool } from "./reader-pool.ts";

export type PlanOptions = WorkspaceFlags &
  PlanRequest &
  CacheOptions & { readonly index?: boolean };

/** Plans the workspace at `root`. Every way in to deplark goes through here. */
export async function planWorkspace(root: string, options: PlanOptions): Promise<Plan> {
  const cache = openCache(root, options);
  const request = describeRequest(options);
  const earlier = cache?.load();
  const readers = new ReaderPool(root);
  const recorder = new Recorder(root, earlier?.tables ?? [], readers);
  const opened = await workspaceOptions(recorder.tree, options);

  const work = earlier?.work?.request === request ? earlier.work : undefined;
  const changed = work ? await recorder.findChanges(opened.analyzers) : [];
  if (work?.plan && changed.length === 0) {
    if (recorder.isRefreshed && recorder.isWorthSaving)
      cache?.save({ tables: toTables(recorder.rows, ({ node }) => node), work });
    return work.plan;
  }

  try {
    const keeper = cache && new AnswerStore(recorder, work, changed);
    const workspace = new Workspace({
      ...opened,
      index: options.index,
      scope: options,
      recorder,
      keeper,
    });
    keeper?.layFoundation();
    if (keeper && (options.directories?.length || options.recursive === false)) {
      // Choose the languages before borrowing, since that choice depends on the directories.
      workspace.analyzers();
      keeper.borrowFrom(() => {
        const whole = openCache(root, { ...options, directories: [], recursive: true })?.load();
        return whole?.work?.request === request ? whole : undefined;
      });
    }
    const planned = await prepareRun(workspace, options, recorder);
    let isVolatile = false;
    const plan = planUpdate(workspace, { ...options, onVolatile: () => (isVolatile = true) });
    if (keeper && recorder.isWorthSaving) {
      // These packages are already evaluated, so computing their edges is quicker than borrowing.
      keeper.stopBorrowing();
      keepEdges(workspace, planned);
      cache?.save(keeper.snapshot(request, isVolatile ? undefined : plan));
    }
    return plan;
  } finally {
    readers.close();
  }
}
