import { createHash } from "node:crypto";
import type { Plan } from "@deplark/engine";
import type { Git } from "./git.ts";

const FALLBACK_IDENTITY = { name: "deplark", email: "bot@deplark.invalid" };

/** The last commit of the bot's branch. */
export interface Tip {
  readonly commit: string;
  /**
   * The `changeOf` digest of the commit, or `undefined` unless it is exactly as the bot made it.
   */
  readonly change: string | undefined;
}

function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 32);
}

/** A digest of a plan's edits. It stays the same when the base branch changes only other files. */
export function changeOf({ files }: Plan, base: string): string {
  return digest([base, files.map(({ path, before, after }) => [path, before, after])]);
}

/**
 * Commits the files at `paths`, and nothing else, on top of the worktree's HEAD. The message ends
 * in a seal: a digest of the tree, the parent and the rest of the message, which no longer matches
 * after an amend or a rebase. The author's name could not serve instead, since it survives both,
 * and the bot may run under a person's name.
 */
export function commitFiles(
  worktree: Git,
  paths: readonly string[],
  message: string,
  change: string,
): string {
  const run = (args: string[], input?: string): string => worktree.run("commit", args, input);
  run(["update-index", "--add", "-z", "--stdin"], paths.map((path) => `${path}\0`).join(""));
  const text = `${message}\n\nDeplark-Change: ${change}\n`;
  const seal = digest([run(["write-tree"]), [run(["rev-parse", "HEAD"])], text]);
  const identity = Object.entries(FALLBACK_IDENTITY)
    .filter(([key]) => !worktree.ask(["config", `user.${key}`]))
    .map(([key, value]) => `user.${key}=${value}`);
  const sealed = `${text}Deplark-Seal: ${seal}\n`;
  worktree.with(identity).run("commit", ["commit", "-q", "--cleanup=verbatim", "-F-"], sealed);
  return run(["rev-parse", "HEAD"]);
}

/** Tells the bot's commit from a person's. It needs no history, so a shallow clone will do. */
export function inspectTip(git: Git, commit: string): Tip {
  const raw = git.run("read the bot's branch", ["cat-file", "commit", commit]);
  const end = raw.indexOf("\n\n");
  const field = (name: string): string[] =>
    raw.slice(0, end).match(new RegExp(`(?<=^${name} ).*`, "gm")) ?? [];
  const [, text, change, seal] =
    /^(.*\nDeplark-Change: (\w+)\n)Deplark-Seal: (\w+)$/s.exec(raw.slice(end + 2)) ?? [];
  const isSealed = seal === digest([field("tree")[0], field("parent"), text]);
  return { commit, change: isSealed ? change : undefined };
}
