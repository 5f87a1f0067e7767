import { type Diagnostic, errorAt, startOf } from "./diagnostic.ts";
import type { Layout } from "./layout.ts";
import { baseName, childPath } from "./paths.ts";
import { unreadable } from "./starlark-files.ts";

export interface WalkRules {
  isExcluded(directory: string): boolean;
  /** Whether to enter a link to a directory. */
  isFollowed(link: string): boolean;
}

export interface Walk {
  /** Parents first, and siblings in order of name. */
  readonly directories: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Whether a walk enters `directory`, given that it has reached the parent. */
export function isWalked(layout: Layout, directory: string, rules: WalkRules): boolean {
  const entry = layout.entry(directory);
  return (
    entry?.kind === "directory" &&
    baseName(directory) !== "node_modules" &&
    !layout.isIgnored(directory) &&
    !rules.isExcluded(directory) &&
    (!entry.isLink || rules.isFollowed(directory)) &&
    !layout.isNestedWorkspace(directory)
  );
}

/** Finds the directories of the workspace at and below `start`. */
export function walk(layout: Layout, start: string, rules: WalkRules): Walk {
  const directories: string[] = [];
  const diagnostics: Diagnostic[] = [];

  function visit(directory: string): void {
    const listing = layout.list(directory);
    if (!listing.ok) {
      diagnostics.push(unreadable(directory || ".", listing.reason));
    } else if (layout.isLoop(directory)) {
      const message = "this link leads back to a directory that holds it";
      const advice = "Remove the link, or the directive that follows it.";
      diagnostics.push(errorAt(startOf(directory), "link-loop", message, advice));
    } else {
      directories.push(directory);
      for (const [name, { kind }] of listing.value) {
        if (kind !== "directory") continue;
        const child = childPath(directory, name);
        if (isWalked(layout, child, rules)) visit(child);
      }
    }
  }

  visit(start);
  return { directories, diagnostics };
}
