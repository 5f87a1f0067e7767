import { existsSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Git } from "./git.ts";

export interface Submodule {
  /** From the top of the repository. */
  readonly path: string;
  readonly isPresent: boolean;
}

/**
 * Fills the submodules of a worktree that lie in `scope`, at any depth, from the user's clones of
 * them. `git submodule update` would write to the user's configuration and reach other hosts.
 */
export function fillSubmodules(user: Git, worktree: Git, scope: string): Submodule[] {
  function fill(repository: Git, commit: string, above: string): Submodule[] {
    const entries = repository.run("list files", ["ls-tree", "-rz", "--full-tree", commit]);
    const links = [...entries.matchAll(/(?:^|\0)160000 commit (\w+)\t([^\0]+)/g)];
    return links.flatMap(([, pinned = "", name]) => {
      const path = `${above}${name}`;
      if (!path.startsWith(scope)) return [];
      const clone = user.in(join(user.directory, path));
      const isPresent = existsSync(join(clone.directory, ".git")) && clone.has(pinned);
      if (!isPresent) return [{ path, isPresent }];

      const target = join(worktree.directory, path);
      const index = join(dirname(target), ".deplark-index");
      const detached = clone.with([], { GIT_INDEX_FILE: index });
      detached.run(`read the submodule ${path}`, ["read-tree", "--no-recurse-submodules", pinned]);
      detached.run(`read the submodule ${path}`, ["checkout-index", "-a", `--prefix=${target}/`]);
      rmSync(index);
      return [{ path, isPresent }, ...fill(clone, pinned, `${path}/`)];
    });
  }
  return fill(worktree, "HEAD", "");
}
