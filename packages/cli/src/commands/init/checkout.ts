import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

/** The git checkout around a workspace. Where git cannot answer a question, the answer is no. */
export interface Checkout {
  /** The path of the workspace from the top of the checkout, or "." if they are the same. */
  readonly workspace: string;
  /** Turns a path from the top of the checkout into one from the workspace root. */
  fromTop(path: string): string;
  /** This and the questions below take a path from the workspace root. */
  contains(path: string): boolean;
  /** Whether `git add` would pass over a file. One that is already added is not ignored. */
  ignores(path: string): boolean;
  storesInLfs(path: string): boolean;
  /** Whether a submodule lies in the workspace. */
  hasSubmodules(): boolean;
}

/** A workspace in no checkout is taken to be the top of a future one. */
export function checkoutAround(root: string): Checkout {
  const top = topOf(root) ?? root;
  const workspace = between(top, root) || ".";

  function git(...args: string[]): string {
    const { status, stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8" });
    return status === 0 ? stdout : "";
  }

  return {
    workspace,
    fromTop: (path) => between(root, join(top, path)),
    contains: (path) => !/^\.\.(\/|$)/.test(between(top, resolve(root, path))),
    ignores: (path) => git("check-ignore", "--", path) !== "",
    storesInLfs: (path) => git("check-attr", "filter", "--", path).endsWith(": lfs\n"),
    hasSubmodules() {
      const file = join(top, ".gitmodules");
      const entries = git("config", "--null", "--file", file, "--get-regexp", String.raw`\.path$`);
      return entries.includes(workspace === "." ? "\n" : `\n${workspace}/`);
    },
  };
}

function topOf(directory: string): string | undefined {
  if (existsSync(join(directory, ".git"))) return directory;
  return dirname(directory) === directory ? undefined : topOf(dirname(directory));
}

function between(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/");
}
