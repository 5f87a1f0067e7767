import {
  type Plan,
  type PlanRequest,
  planUpdate,
  readAhead,
  Recorder,
  withAnalyzers,
  Workspace,
} from "@deplark/engine";
import type { WorkspaceFlags } from "./commands/workspace-flags.ts";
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
  const recorder = new Recorder(root, earlier?.observations ?? new Map(), readers);
  const opened = await workspaceOptions(recorder.tree, options);

  if (earlier?.result?.request === request) {
    if (await withAnalyzers(() => recorder.confirm(opened.analyzers))) {
      if (recorder.isRefreshed) cache?.save(earlier);
      return earlier.result.plan;
    }
  }

  try {
    const workspace = new Workspace({ ...opened, index: options.index, recorder });
    readAhead(workspace, options, recorder);
    const plan = await withAnalyzers(() => planUpdate(workspace, options));
    const result = workspace.isVolatile || recorder.isTorn ? undefined : { request, plan };
    cache?.save({ observations: recorder.observations, result });
    return plan;
  } finally {
    readers.close();
  }
}
