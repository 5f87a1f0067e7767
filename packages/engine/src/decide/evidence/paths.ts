import { ancestorsOf, isWithin, type Label, parentPath, resolvePath } from "@deplark/bazel";
import type { ImportSite } from "../../contract/facts.ts";
import type { Workspace } from "../../workspace/workspace.ts";

/**
 * The places in the workspace that a string may lead to: from its own file, from the root, or from
 * the directory above the root, where Bazel's runfiles start.
 */
export function pathsOf({ layout }: Workspace, { specifier, location }: ImportSite): string[] {
  // "." and ".." are far more often separators than paths.
  if (!/\w/.test(specifier)) return [];
  const text = specifier.replace(/^\/+/, "");
  const [first = "", ...rest] = text.split("/");
  const isRunfile = ["_main", "__main__", ...layout.root.ownNames].includes(first);
  const fromRoot = rest.length === 0 ? [] : [text, ...(isRunfile ? [rest.join("/")] : [])];
  return [
    resolvePath(parentPath(location.file), text),
    ...fromRoot.map((each) => resolvePath("", each)),
  ].filter((path) => path !== undefined);
}

/**
 * Tells whether a path leads to a file of a dep, or to a directory of its package that has one.
 * Endings are left out, since a program names the compiled file and a rule names the source.
 */
export function pathMatcher(workspace: Workspace, dep: Label): (path: string) => boolean {
  const stemOf = (path: string): string => path.replace(/(?<=[^/])\.[^./]*$/, "");
  const stems = new Set<string>();
  const directories = new Set<string>();
  for (const label of workspace.broughtBy(dep)) {
    const target = workspace.target(label);
    if (!target) continue;
    for (const file of workspace.filesHeldBy(target)) {
      stems.add(stemOf(file));
      for (const directory of ancestorsOf(parentPath(file))) {
        if (isWithin(directory, target.package)) directories.add(directory);
      }
    }
  }
  return (path) => directories.has(path) || stems.has(path) || stems.has(stemOf(path));
}
