import {
  BotError,
  type BotRequest,
  type Outcome,
  previewUpdate,
  publishUpdate,
  SetupError,
} from "@deplark/bot";
import { hasErrors, isMisconfigured, type Plan } from "@deplark/engine";
import { EXIT, UsageError } from "../../exit.ts";
import { printCoverage } from "../../reporters/coverage.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { printCheckOutput } from "../../reporters/verification.ts";
import { printable } from "../../terminal.ts";
import { chosenCheck } from "../../verify/flags.ts";
import { writeVerified } from "../../verify/write-verified.ts";
import { locateRoot, workspaceDirectory } from "../../workspace/locate-workspace.ts";
import { type PlanOptions, planWorkspace } from "../../workspace/plan-workspace.ts";
import type { BotFlags } from "./command.ts";

export async function runBot(flags: BotFlags): Promise<number> {
  const root = locateRoot(flags.repo_root);
  const directories = flags.dirs?.map((directory) => workspaceDirectory(root, directory));
  const optionsFor = (addOnly: boolean): PlanOptions => ({
    ...flags,
    directories,
    // The cache is keyed by the workspace's root, and this root is temporary.
    cache: false,
    addOnly: addOnly || flags["add-only"],
    allowUnresolved: flags["allow-unresolved"],
  });
  const check = chosenCheck(flags);
  const request: BotRequest = {
    root,
    remote: flags.remote ?? "origin",
    base: flags.base,
    branch: flags.branch,
    repository: flags.repository,
    apiUrl: flags["api-url"],
    planner: (worktree, addOnly) => planWorkspace(worktree, optionsFor(addOnly)),
    verifier: check && {
      command: check.command,
      write: (worktree, plan, addOnly, environment) =>
        writeVerified(worktree, plan, optionsFor(addOnly), {
          ...check,
          environment,
          isTemporary: true,
        }),
    },
    notify,
  };
  try {
    return await (flags["dry-run"] ? preview(request) : publish(request));
  } catch (error) {
    if (error instanceof SetupError) throw new UsageError(error.message);
    if (!(error instanceof BotError)) throw error;
    notify(error.message);
    return EXIT.failed;
  }
}

function notify(message: string): void {
  process.stderr.write(`deplark: ${message.split(/\r?\n/).map(printable).join("\n  ")}\n`);
}

async function preview(request: BotRequest): Promise<number> {
  const { plan, base, branch, body } = await previewUpdate(request);
  printDiagnostics(plan.diagnostics);
  printCheckOutput(plan);
  if (plan.files.length > 0) {
    process.stdout.write(body);
    notify(`would propose this from ${branch} into ${base}; nothing was pushed`);
  } else if (!isMisconfigured(plan)) {
    process.stdout.write(`${sentenceFor({ kind: "clean" }, branch)}\n`);
  }
  printCoverage(plan);
  return statusOf(plan);
}

async function publish(request: BotRequest): Promise<number> {
  const { plan, branch, outcome } = await publishUpdate(request);
  printDiagnostics(plan.diagnostics);
  printCheckOutput(plan);
  if (outcome) process.stdout.write(`${printable(sentenceFor(outcome, branch))}\n`);
  printCoverage(plan);
  const isBlocked = outcome?.kind === "taken-over" && plan.files.length > 0;
  return isBlocked ? EXIT.failed : statusOf(plan);
}

function statusOf(plan: Plan): number {
  if (isMisconfigured(plan)) return EXIT.usage;
  return hasErrors(plan) ? EXIT.failed : EXIT.ok;
}

function sentenceFor({ kind, url }: Outcome, branch: string): string {
  switch (kind) {
    case "opened":
      return `Opened ${url}`;
    case "updated":
      return `Updated ${url}`;
    case "unchanged":
      return `Nothing is new for ${url}`;
    case "closed":
      return `Closed ${url} because its changes are no longer needed.`;
    case "clean":
      return "No changes to propose.";
    case "declined":
      return `Someone closed ${url} with these same changes. Reopen it to have them back.`;
    case "unsure":
      return `Left ${url} open, because the errors above may hide the need for it.`;
    case "taken-over": {
      const remedy = url === undefined ? "Delete the branch" : `Merge ${url} or delete the branch`;
      return `Left ${branch} alone: it has a commit that deplark did not make. ${remedy} to resume.`;
    }
  }
}
