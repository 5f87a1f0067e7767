import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { applyPlan, arrange, isMisconfigured, type Plan } from "@deplark/engine";
import { SetupError } from "./errors.ts";
import type { Git } from "./git.ts";
import { environmentWithoutToken } from "./hide-token.ts";
import { fillSubmodules, type Submodule } from "./submodules.ts";

/** Plans the workspace at `root`. With `addOnly`, it must remove no dep. */
export type Planner = (root: string, addOnly: boolean) => Promise<Plan>;

/** Writes as much of a plan as a check confirms. */
export interface Verifier {
  /** The user's own command, if the check is not Bazel's. */
  readonly command: string | undefined;
  write(root: string, plan: Plan, addOnly: boolean, environment: NodeJS.ProcessEnv): Promise<Plan>;
}

type Diagnostic = Plan["diagnostics"][number];

/**
 * Plans the workspace in a worktree and writes the changes there. Returns the part of the plan that
 * can be committed. `prefix` is the workspace's path in the repository, and ends in a slash unless
 * it is empty.
 */
export async function draftChanges(
  user: Git,
  worktree: Git,
  prefix: string,
  { planner, verifier }: { readonly planner: Planner; readonly verifier?: Verifier },
): Promise<Plan> {
  const root = resolve(worktree.directory, prefix);
  if (!isRealDirectory(root)) {
    throw new SetupError(`the base branch has no directory ${prefix}; commit and push it first`);
  }
  const submodules = fillSubmodules(user, worktree, prefix).map((submodule) => {
    return { ...submodule, path: submodule.path.slice(prefix.length) };
  });
  // A glob may reach into an absent submodule, and the deps of those sources would look unused.
  const absent = submodules.filter(({ isPresent }) => !isPresent);
  const plan = await planner(root, absent.length > 0);
  if (isMisconfigured(plan)) return plan;

  const warnings = absent.map(({ path }) =>
    warning(path, "absent-submodule", "this submodule is not checked out, so no dep is removed", [
      "Run git submodule update --init --recursive first, at the tip of the base branch.",
    ]),
  );
  const files = plan.files.filter(({ path }) => {
    const obstacle = obstacleTo(root, path, submodules);
    if (obstacle === undefined) return true;
    warnings.push(warning(path, "uncommittable", `its deps are stale, but ${obstacle}`, []));
    return false;
  });
  if (verifier) {
    const committable = {
      ...plan,
      files,
      diagnostics: arrange([...plan.diagnostics, ...warnings]),
    };
    const environment = environmentWithoutToken(worktree, verifier.command);
    return verifier.write(root, committable, absent.length > 0, environment);
  }
  const applied = applyPlan(root, { files });
  const written = new Set(applied.written);
  return {
    ...plan,
    files: files.filter(({ path }) => written.has(path)),
    diagnostics: arrange([...plan.diagnostics, ...warnings, ...applied.diagnostics]),
  };
}

/** Why a commit in this repository cannot change a file. */
function obstacleTo(
  root: string,
  file: string,
  submodules: readonly Submodule[],
): string | undefined {
  if (submodules.some(({ path }) => file.startsWith(`${path}/`))) return "it is in a submodule";
  // A followed link may lead out of the worktree, even into the user's checkout.
  return isRealDirectory(dirname(join(root, file))) ? undefined : "it is behind a symbolic link";
}

function isRealDirectory(path: string): boolean {
  return existsSync(path) && realpathSync.native(path) === path;
}

function warning(file: string, code: string, message: string, details: string[]): Diagnostic {
  return { severity: "warning", code, location: { file, line: 1, column: 1 }, message, details };
}
