import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BotError } from "./errors.ts";
import type { Git } from "./git.ts";

const PREFIX = "deplark-bot-";
const LISTED = new RegExp(String.raw`^worktree (.*/${PREFIX}(\d+)-\w{6})$`, "gm");

/** Checks a commit out in a temporary worktree, which lasts as long as `work` does. */
export async function inWorktree<Result>(
  git: Git,
  commit: string,
  work: (worktree: Git) => Promise<Result>,
): Promise<Result> {
  removeAbandoned(git);
  const directory = makeDirectory();
  try {
    git.run("make a worktree", ["worktree", "add", "--quiet", "--detach", directory, commit]);
    return await work(git.in(directory));
  } finally {
    remove(git, directory);
    rmSync(directory, { recursive: true, force: true });
  }
}

function makeDirectory(): string {
  try {
    return realpathSync.native(mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`)));
  } catch (error) {
    throw new BotError(`cannot make a worktree in ${tmpdir()}:\n${String(error)}`);
  }
}

function remove(git: Git, directory: string): void {
  git.ask(["worktree", "remove", "--force", "--force", directory]);
}

/** Removes the worktrees of killed runs. `git worktree prune` would also remove the user's. */
function removeAbandoned(git: Git): void {
  const listing = git.ask(["worktree", "list", "--porcelain"]) ?? "";
  for (const [, directory = "", pid] of listing.matchAll(LISTED)) {
    if (!isRunning(Number(pid))) remove(git, directory);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}
