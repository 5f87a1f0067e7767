import {
  loadAnalyzersFor,
  type Plan,
  type PlanRequest,
  planUpdate,
  readAhead,
  Recorder,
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
  const recorder = new Recorder(root, earlier?.observations ?? new Map(), readers);
  const opened = await workspaceOptions(recorder.tree, options);

  if (earlier?.result?.request === request) {
    if (await recorder.confirm(opened.analyzers)) {
      if (recorder.isRefreshed) cache?.save(earlier);
      return earlier.result.plan;
    }
  }

  try {
    const workspace = new Workspace({ ...opened, index: options.index, scope: options, recorder });
    readAhead(workspace, options, recorder);
    await loadAnalyzersFor(workspace, options);
    let isVolatile = false;
    const plan = planUpdate(workspace, { ...options, onVolatile: () => (isVolatile = true) });
    const result = isVolatile || recorder.isTorn ? undefined : { request, plan };
    cache?.save({ observations: recorder.observations, result });
    return plan;
  } finally {
    readers.close();
  }
}
