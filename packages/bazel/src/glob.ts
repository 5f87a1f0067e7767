import type { Attempt, Entry } from "./file-tree.ts";
import { patternFault, patternMatcher, segmentMatcher } from "./glob-pattern.ts";
import type { Layout } from "./layout.ts";
import { childPath, pathFrom } from "./paths.ts";

export interface Glob {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly finds: "files" | "files and directories" | "subpackages";
}

/** The sorted paths within a package that a glob matches. Like Bazel's, it stops at subpackages. */
export function glob(layout: Layout, pkg: string, query: Glob): Attempt<string[]> {
  const found = new Set<string>();
  let fault: string | undefined;

  function step(path: string, entry: Entry, segments: readonly string[]): void {
    const isDirectory = entry.kind === "directory";
    if (isDirectory && layout.isIgnored(path)) return;
    if (isDirectory && !layout.isPackage(path)) {
      if (layout.isLoop(path)) fault ??= `the link ${path} leads back to a directory that holds it`;
      else search(path, segments);
      return;
    }
    const isWanted = query.finds === "subpackages" ? isDirectory : entry.kind === "file";
    if (isWanted && segments.every((segment) => segment === "**")) found.add(pathFrom(pkg, path));
  }

  function search(directory: string, segments: readonly string[]): void {
    const [segment, ...rest] = segments;
    if (segment === undefined) {
      const isWanted = query.finds === "files and directories" && directory !== pkg;
      if (isWanted) found.add(pathFrom(pkg, directory));
      return;
    }
    const listing = layout.list(directory);
    if (!listing.ok) {
      fault ??= `cannot read ${directory}: ${listing.reason}`;
      return;
    }
    if (segment === "**") search(directory, rest);
    if (segment === "**" && rest[0] === "**") return;
    const matches = segmentMatcher(segment);
    for (const [name, entry] of listing.value) {
      if (segment === "**") step(childPath(directory, name), entry, segments);
      else if (matches(name)) step(childPath(directory, name), entry, rest);
    }
  }

  for (const pattern of query.include) {
    const invalid = patternFault(pattern);
    if (invalid) return { ok: false, reason: `invalid pattern "${pattern}": ${invalid}` };
    search(pkg, pattern.split("/"));
  }
  if (fault !== undefined) return { ok: false, reason: fault };
  const excludes = query.exclude.map(patternMatcher);
  const kept = [...found].filter((path) => !excludes.some((matches) => matches(path)));
  return { ok: true, value: kept.sort() };
}
