import { realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { attempt, findRoot } from "@deplark/bazel";
import { UsageError } from "../exit.ts";

/** The user's directory. Under `bazel run` it is not the working directory of the process. */
export function workingDirectory(): string {
  return process.env.BUILD_WORKING_DIRECTORY || process.cwd();
}

function realDirectory(given: string): string {
  const path = resolve(workingDirectory(), given);
  const stats = attempt(() => statSync(path));
  if (!stats.ok) throw new UsageError(`${given}: ${stats.reason}`);
  if (!stats.value.isDirectory()) throw new UsageError(`${given} is not a directory`);
  return realpathSync.native(path);
}

/** The absolute path of the workspace root. `given` is the value of `--repo_root`. */
export function locateRoot(given: string | undefined): string {
  const named = given ?? process.env.BUILD_WORKSPACE_DIRECTORY;
  const root = named ? realDirectory(named) : findRoot(realDirectory("."));
  if (root !== undefined) return root;
  throw new UsageError(
    `no MODULE.bazel, REPO.bazel or WORKSPACE at or above ${workingDirectory()}; ` +
      "run deplark inside a Bazel workspace, or give --repo_root",
  );
}

/** A path as the user gave it, relative to the root. It need not exist. */
export function workspacePath(root: string, given: string): string {
  const absolute = resolve(realDirectory("."), given);
  const real = attempt(() => realpathSync.native(absolute));
  for (const candidate of real.ok ? [absolute, real.value] : [absolute]) {
    const path = relative(root, candidate).replaceAll(sep, "/");
    if (!isAbsolute(path) && !/^\.\.(\/|$)/.test(path)) return path;
  }
  throw new UsageError(`${given} is outside the workspace ${root}`);
}

/** A directory as the user gave it, relative to the root. `//a` and `//a/...` mean `a`. */
export function workspaceDirectory(root: string, given: string): string {
  const stripped = given.replace(/(^|\/)\.\.\.$/, "$1");
  const path = stripped.startsWith("//") ? resolve(root, stripped.slice(2)) : stripped;
  realDirectory(path);
  return workspacePath(root, path);
}

/** Reads an argument of `update`. A file, or a label with a colon, leaves out the subpackages. */
export function workspaceScope(
  root: string,
  given: string,
): { directory: string; isRecursive: boolean } {
  const stats = attempt(() => statSync(resolve(workingDirectory(), given)));
  if (stats.ok && !stats.value.isDirectory()) {
    return { directory: workspaceDirectory(root, dirname(given)), isRecursive: false };
  }
  if (!stats.ok && /^[a-z][a-z-]*$/.test(given)) {
    throw new UsageError(`${given} is not a command, a directory or a file`);
  }
  const pkg = stats.ok ? given : given.replace(/:[^:]+$/, "");
  const isRecursive = pkg === given || pkg.endsWith("...");
  return { directory: workspaceDirectory(root, pkg), isRecursive };
}
