import {
  baseName,
  childPath,
  forwardedAttribute,
  memoize,
  parseLabel,
  pathOfLabel,
  type Target,
} from "@deplark/bazel";
import { labelsIn } from "../workspace/attributes.ts";
import type { Language } from "../workspace/language.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** Finds the sources of a language in some directories that no target has a use for. */
export function findOrphans(
  workspace: Workspace,
  language: Language,
  directories: readonly string[],
): string[] {
  const { layout } = workspace;

  /** The files that a package's targets hold, or `undefined` if deplark cannot tell which they are. */
  const heldIn = memoize((path: string): ReadonlySet<string> | undefined => {
    const pkg = workspace.package(path);
    if (!pkg || pkg.broken || workspace.isIgnored(path)) return undefined;
    if (language.rulesIn(path).some(({ target }) => hasUnknownSources(workspace, target)))
      return undefined;
    return new Set(pkg.targets.flatMap((target) => filesUsedBy(workspace, target)));
  });

  return directories
    .filter((directory) => language.isEnabled(directory) && !/(?:^|\/)\./.test(directory))
    .flatMap((directory) => {
      const paths = [...layout.entries(directory).keys()]
        .map((name) => childPath(directory, name))
        .filter(
          (path) => language.reads(path) && layout.isFile(path) && !baseName(path).startsWith("."),
        );
      const pkg = paths[0] === undefined ? undefined : layout.packageOf(paths[0]);
      const held = pkg === undefined ? new Set() : heldIn(pkg);
      return held ? paths.filter((path) => !held.has(path) && !workspace.isExcluded(path)) : [];
    })
    .filter((path) => language.needFile(path).kind === "unresolved");
}

/** Whether a file exists, is not excluded, and is used by no target. */
export function isFree(workspace: Workspace, path: string): boolean {
  const { layout } = workspace;
  if (!layout.isFile(path) || workspace.isExcluded(path) || !hasLabel(path)) return false;
  const { targets = [] } = workspace.package(layout.packageOf(path) ?? "") ?? {};
  return !targets.some((target) => filesUsedBy(workspace, target).includes(path));
}

export function hasLabel(path: string): boolean {
  return parseLabel(`:${path}`, "") !== undefined;
}

export function hasUnknownSources(workspace: Workspace, target: Target): boolean {
  return workspace.ruleOf(target)?.gaps.some((gap) => gap.startsWith("only Bazel knows")) ?? false;
}

/** A rule of an unknown kind may take a file by any attribute, as an entry point or a test. */
function filesUsedBy(workspace: Workspace, target: Target): string[] {
  // A target that only passes files on does not compile them, so they still need a rule.
  if (forwardedAttribute(target.kind) !== undefined) return [];
  const named = labelsIn(workspace.layout, target, Object.keys(target.attributes));
  return [...workspace.filesHeldBy(target), ...named.flatMap((label) => pathOfLabel(label) ?? [])];
}
