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
  return walkBy(start, (directory) => stepInto(layout, directory, rules));
}

/** The names of the directories that a walk enters next, or the reason why it cannot enter this one. */
export type Step = readonly string[] | Diagnostic;

export function stepInto(layout: Layout, directory: string, rules: WalkRules): Step {
  const listing = layout.list(directory);
  if (!listing.ok) return unreadable(directory || ".", listing.reason);
  if (layout.isLoop(directory)) {
    const message = "this link leads back to a directory that holds it";
    const advice = "Remove the link, or the directive that follows it.";
    return errorAt(startOf(directory), "link-loop", message, advice);
  }
  const names: string[] = [];
  for (const [name, { kind }] of listing.value) {
    if (kind === "directory" && isWalked(layout, childPath(directory, name), rules))
      names.push(name);
  }
  return names;
}

export function walkBy(start: string, stepOf: (directory: string) => Step): Walk {
  const directories: string[] = [];
  const diagnostics: Diagnostic[] = [];

  function visit(directory: string): void {
    const step = stepOf(directory);
    if ("message" in step) return void diagnostics.push(step);
    directories.push(directory);
    for (const name of step) visit(childPath(directory, name));
  }

  visit(start);
  return { directories, diagnostics };
}
