import { type Diagnostic, type Layout, startOf, walk, type WalkRules } from "@deplark/bazel";

export interface Scope {
  /** Relative to the root. Without any, the root. */
  readonly directories?: readonly string[];
  /** Whether to update the packages below them too, as by default. */
  readonly recursive?: boolean;
}

/** The directories that a run is about, each once, and the packages that hold them. */
export function findScope(
  workspace: WalkRules & { readonly layout: Layout; isReached(directory: string): boolean },
  { directories: named = [], recursive = true }: Scope,
): { directories: string[]; packages: string[]; diagnostics: Diagnostic[] } {
  const { layout } = workspace;
  const directories = new Set<string>();
  const packages = new Set<string>();
  const diagnostics: Diagnostic[] = [];

  for (const start of named.length > 0 ? named : [""]) {
    if (!workspace.isReached(start)) {
      const message = "this directory is excluded or ignored, so nothing in it is updated";
      const location = startOf(start || ".");
      diagnostics.push({ severity: "warning", code: "excluded", location, message, details: [] });
      continue;
    }
    const found = recursive
      ? walk(layout, start, workspace)
      : { directories: [start], diagnostics: [] };
    diagnostics.push(...found.diagnostics);
    // The files of a directory without a BUILD file belong to the package above it.
    const above = layout.packageOf(`${start}/`);
    if (above !== undefined) packages.add(above);
    for (const directory of found.directories) {
      directories.add(directory);
      if (layout.buildFile(directory) !== undefined) packages.add(directory);
    }
  }
  return { directories: [...directories], packages: [...packages], diagnostics };
}
