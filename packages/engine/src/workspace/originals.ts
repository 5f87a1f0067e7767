import { copiedAttribute, memoize, type Target } from "@deplark/bazel";

import { expandFiles, outputsOf, type Targets } from "./sources.ts";

/** Gives a function that finds the file on disk of which a generated file is an exact copy. */
export function originalFinder(workspace: Targets): (path: string) => string | undefined {
  const following = new Set<Target>();

  const copiersIn = memoize((pkg: string): ReadonlyMap<string, Target> => {
    const copiers = workspace.package(pkg)?.targets.filter(copiedAttribute) ?? [];
    return new Map(copiers.flatMap((each) => outputsOf(each).map((path) => [path, each] as const)));
  });

  function originalOf(path: string): string | undefined {
    const { layout } = workspace;
    const pkg = layout.isFile(path) ? undefined : layout.packageOf(path);
    const copier = pkg === undefined ? undefined : copiersIn(pkg).get(path);
    const attribute = copier && !following.has(copier) ? copiedAttribute(copier) : undefined;
    if (!copier || attribute === undefined) return undefined;

    following.add(copier);
    const { sources, gaps } = expandFiles(workspace, copier, [attribute]);
    following.delete(copier);
    const [source, other] = sources;
    if (!source?.isOnDisk || source.condition || other || gaps.length > 0) return undefined;
    return originalOf(source.path) ?? source.path;
  }

  return originalOf;
}
