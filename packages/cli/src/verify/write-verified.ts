import { prepareRun, type Plan, splitUpdate, Workspace } from "@deplark/engine";
import { diskTree } from "@deplark/bazel";
import { bazelCheck, commandCheck, programRunner, verifyUpdate } from "@deplark/verify";
import { Interruption } from "../exit.ts";
import { checkProgress } from "../reporters/verification.ts";
import { workspaceOptions } from "../workspace/open-workspace.ts";
import type { PlanOptions } from "../workspace/plan-workspace.ts";
import type { CheckChoice } from "./flags.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface CheckSetting extends CheckChoice {
  readonly environment: NodeJS.ProcessEnv;
  /** Whether the workspace is deleted after the run. */
  readonly isTemporary: boolean;
}

/** Writes as much of a plan as a check confirms. `options` are those that the plan was made with. */
export async function writeVerified(
  root: string,
  plan: Plan,
  options: PlanOptions,
  { command, environment, isTemporary }: CheckSetting,
): Promise<Plan> {
  if (plan.files.length === 0) return plan;
  const workspace = new Workspace({
    ...(await workspaceOptions(diskTree(root), options)),
    index: options.index,
    scope: options,
  });
  await prepareRun(workspace, options);
  const update = splitUpdate(workspace, options, new Set(plan.files.map(({ path }) => path)));

  const controller = new AbortController();
  const { signal } = controller;
  const interrupt = (name: NodeJS.Signals): void =>
    controller.abort(new Interruption(name, "every removal that is not confirmed has been undone"));
  const { onRun, onLine, warn, clear } = checkProgress();
  const runner = programRunner({ root, environment, signal, onLine });
  const check =
    command === undefined
      ? bazelCheck(runner, update.labels, { isTemporary, warn })
      : commandCheck(runner, command, update.labels);

  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    const written = await verifyUpdate({ root, plan, update, check, signal, onRun });
    signal.throwIfAborted();
    return written;
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
    clear();
  }
}
