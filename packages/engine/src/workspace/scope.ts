import { type Diagnostic, type Layout, startOf, type Walk } from "@deplark/bazel";

export interface Scope {
  /** Relative to the root. Without any, the root. */
  readonly directories?: readonly string[];
  /** Whether to update the packages below them too, as by default. */
  readonly recursive?: boolean;
}

export interface Survey {
  readonly isPackage: boolean;
  readonly generates: boolean;
  /** The languages that are off by default, and that the settings there name. */
  readonly named: readonly string[];
}

interface Directories {
  readonly layout: Layout;
  isReached(directory: string): boolean;
  survey(directory: string): Survey;
  walkFrom(start: string): Walk;
}

/** The directories that a run is about, each once, and the packages that hold them. */
export function findScope(
  workspace: Directories,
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
    const found = recursive ? workspace.walkFrom(start) : { directories: [start], diagnostics: [] };
    diagnostics.push(...found.diagnostics);
    // The files of a directory without a BUILD file belong to the package above it.
    const above = layout.packageOf(`${start}/`);
    if (above !== undefined) packages.add(above);
    for (const directory of found.directories) {
      directories.add(directory);
      if (workspace.survey(directory).isPackage) packages.add(directory);
    }
  }
  return { directories: [...directories], packages: [...packages], diagnostics };
}
