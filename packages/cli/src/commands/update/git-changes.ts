import { spawnSync } from "node:child_process";
import { lazy } from "@deplark/bazel";
import type { ChangedFile } from "@deplark/engine";
import { decode } from "@deplark/starlark";
import { UsageError } from "../../exit.ts";

/** A hook gets these from git, and they are right only at the top of the checkout. */
const HOOK_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX)$/;

/**
 * The files under `root` that differ from the commit where the branch left `ref`, whether they are
 * committed, staged or untracked. The result is `undefined` before the first commit.
 */
export function gitChanges(root: string, ref: string | undefined): ChangedFile[] | undefined {
  const variables = Object.entries(process.env).filter(([name]) => !HOOK_VARIABLES.test(name));
  const env = { ...Object.fromEntries(variables), GIT_OPTIONAL_LOCKS: "0" };

  function git(...args: string[]): { output: string | undefined; complaint: string } {
    const run = spawnSync("git", args, { cwd: root, env, maxBuffer: Infinity });
    if (run.error) throw new UsageError("--changed cannot run git; is it on the PATH?");
    const [complaint = ""] = run.stderr.toString().split("\n");
    return { output: run.status === 0 ? decode(run.stdout) : undefined, complaint };
  }

  function paths(...args: string[]): string[] {
    const { output, complaint } = git(...args);
    if (output === undefined) throw new UsageError(`--changed cannot ask git: ${complaint}`);
    // A repository inside this one is listed as a directory, with a slash.
    return output.split(/\/?\0/).filter(Boolean);
  }

  const untracked = paths("ls-files", "-z", "--others", "--exclude-standard");
  const name = `${ref ?? "HEAD"}^{commit}`;
  const commit = git("rev-parse", "--verify", "--end-of-options", name).output?.trim();
  if (commit === undefined && ref === undefined) return undefined;
  if (commit === undefined) {
    throw new UsageError(
      `--changed: git knows no commit "${ref}"; put directories before the flag`,
    );
  }
  // A shallow clone may lack the common ancestor. Comparing with the commit itself can only find
  // too many files.
  const base = git("merge-base", commit, "HEAD").output?.trim() ?? commit;
  const differing = (...filter: string[]): string[] =>
    paths("diff", "-z", "--name-only", "--no-renames", "--relative", ...filter, base, "--");
  const tracked = differing();
  // A file that was only taken out of the index is in both lists, and is not new.
  const added = new Set([
    ...differing("--diff-filter=A"),
    ...untracked.filter((path) => !tracked.includes(path)),
  ]);
  return [...new Set([...tracked, ...untracked])].map((path) => ({
    path,
    before: lazy(() =>
      added.has(path) ? null : git("cat-file", "blob", `${base}:./${path}`).output,
    ),
  }));
}
