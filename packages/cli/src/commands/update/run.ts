import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { attempt } from "@deplark/bazel";
import { applyPlan, arrange, hasErrors, isMisconfigured, type Plan } from "@deplark/engine";
import { encode } from "@deplark/starlark";
import { EXIT, UsageError } from "../../exit.ts";
import { formatAnnotations } from "../../reporters/annotations.ts";
import { printCoverage } from "../../reporters/coverage.ts";
import { printFoldedDiagnostics } from "../../reporters/diagnostics.ts";
import { formatJson } from "../../reporters/json.ts";
import { printSummary } from "../../reporters/summary.ts";
import { printCheckOutput } from "../../reporters/verification.ts";
import { chosenCheck } from "../../verify/flags.ts";
import { WORKSPACE_FLAGS } from "../../workspace/flags.ts";
import { locateRoot, workingDirectory, workspaceScope } from "../../workspace/locate-workspace.ts";
import { lookAt } from "../../workspace/open-workspace.ts";
import type { PlanOptions } from "../../workspace/plan-workspace.ts";
import type { UpdateFlags } from "./command.ts";
import { gitChanges } from "./git-changes.ts";
import { planAll, planChanges } from "./plan-changes.ts";
import type { Round } from "./watch.ts";

type Mode = "fix" | "check" | "diff" | "print";

export async function runUpdate(flags: UpdateFlags): Promise<number> {
  const mode: Mode = flags.check ? "check" : flags.diff ? "diff" : (flags.mode ?? "fix");
  if (flags.patch !== undefined && mode !== "diff") throw new UsageError("-patch needs -mode=diff");
  if (mode === "fix") refuseSwallowedFlags(flags);
  const check = chosenCheck(flags);
  if (check && (mode !== "fix" || flags.watch)) {
    throw new UsageError(
      "--verify writes BUILD files once, so it cannot go with --check, --diff, -mode or --watch",
    );
  }
  const root = locateRoot(flags.repo_root);
  const options = planOptions(root, flags);

  async function write(plan: Plan): Promise<Plan> {
    if (!check) return writeWhole(root, plan);
    const { writeVerified } = await import("../../verify/write-verified.ts");
    return writeVerified(root, plan, options, {
      ...check,
      environment: process.env,
      isTemporary: false,
    });
  }

  async function carryOut(plan: Plan): Promise<Round> {
    const isWritten = mode === "fix" && !(flags.strict && hasErrors(plan));
    const outcome = isWritten ? await write(plan) : plan;
    await report(root, outcome, mode, isWritten, flags);
    return { plan: outcome, isWritten };
  }

  async function first(): Promise<Round> {
    const changes =
      flags.changed === undefined ? undefined : gitChanges(root, flags.changed || undefined);
    if (!changes) return carryOut(await planAll(root, options));
    return carryOut(await planChanges(root, await lookAt(root, options), options, changes));
  }

  if (flags.watch) return (await import("./watch.ts")).watch(root, options, first, carryOut);
  const { plan } = await first();
  if (isMisconfigured(plan)) return EXIT.usage;
  if (hasErrors(plan)) return EXIT.failed;
  return (mode === "check" || mode === "diff") && plan.files.length > 0 ? EXIT.stale : EXIT.ok;
}

/** In `npm run update-deps --check`, npm keeps the flag, and the run would write after all. */
function refuseSwallowedFlags(flags: UpdateFlags): void {
  for (const name of ["check", "diff", "mode", "add-only", "verify", "verify-command"] as const) {
    if (flags[name] === undefined && process.env[`npm_config_${name.replace("-", "_")}`]) {
      throw new UsageError(`npm kept --${name} for itself; put -- before it to pass it on`);
    }
  }
}

/**
 * Picks the flags that affect the plan. Those that affect only its output are left out, so that all
 * modes share a cache.
 */
function planOptions(root: string, flags: UpdateFlags): PlanOptions {
  const cacheDirectory = flags["cache-dir"];
  const scopes = flags.dirs?.map((given) => workspaceScope(root, given)) ?? [];
  const isShallow = scopes.length > 0 && !scopes.some(({ isRecursive }) => isRecursive);
  return {
    ...Object.fromEntries(Object.entries(flags).filter(([name]) => name in WORKSPACE_FLAGS)),
    repo_root: undefined,
    directories: scopes.map(({ directory }) => directory),
    recursive: flags.r ?? !isShallow,
    index: flags.index !== "false" && flags.index !== "none",
    addOnly: flags["add-only"],
    allowUnresolved: flags["allow-unresolved"],
    cache: flags.cache,
    cacheDirectory: cacheDirectory ? resolve(workingDirectory(), cacheDirectory) : undefined,
  };
}

/** Applies a plan, and gives it back with only the files that were written. */
function writeWhole(root: string, plan: Plan): Plan {
  const applied = applyPlan(root, plan);
  const written = new Set(applied.written);
  return {
    ...plan,
    files: plan.files.filter(({ path }) => written.has(path)),
    diagnostics: arrange([...plan.diagnostics, ...applied.diagnostics]),
  };
}

async function report(
  root: string,
  plan: Plan,
  mode: Mode,
  written: boolean,
  flags: UpdateFlags,
): Promise<void> {
  const patch =
    mode === "diff" ? (await import("../../reporters/patch.ts")).formatPatch(plan.files) : "";
  if (flags.patch !== undefined) {
    const path = resolve(workingDirectory(), flags.patch);
    const saved = attempt(() => writeFileSync(path, encode(patch)));
    if (!saved.ok) throw new UsageError(`cannot write ${flags.patch}: ${saved.reason}`);
  }
  if (flags.json) {
    process.stdout.write(formatJson(plan, written, mode === "diff" ? patch : undefined));
    return;
  }
  printFoldedDiagnostics(plan.diagnostics);
  printCheckOutput(plan);
  if (flags.format === "github") process.stdout.write(formatAnnotations(plan, written, root));
  if (mode === "print") {
    for (const { path, after } of plan.files) process.stdout.write(encode(`>>> ${path}\n${after}`));
  } else if (mode === "diff") {
    if (flags.patch === undefined) process.stdout.write(encode(patch));
  } else if (!isMisconfigured(plan)) {
    printSummary(plan, written);
  }
  printCoverage(plan);
}
