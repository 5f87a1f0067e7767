import {
  isWithin,
  type Label,
  pathOfLabel,
  shortLabel,
  splitLabel,
  type Target,
} from "@deplark/bazel";
import { didYouMean, labelsIn, ownersOf, type Workspace } from "@deplark/engine";
import { UsageError } from "../exit.ts";
import { workspacePath } from "./locate-workspace.ts";

/** Reads a label as Bazel's command line does: `app:lib` is relative to the user's directory. */
function labelOf(workspace: Workspace, root: string, given: string): Label {
  const [path = "", ...name] = given.split(":");
  const text = /^(?:\/\/|@)/.test(given)
    ? given
    : [`//${workspacePath(root, path)}`, ...name].join(":");
  const label = workspace.layout.parseLabel(text, "");
  if (label === undefined) throw new UsageError(`${given} is not a label`);
  return label;
}

/** The path of a file that is given as a path or as a label. */
export function pathOfFile(workspace: Workspace, root: string, given: string): string {
  const path = /^(?:\/\/|@)/.test(given) ? undefined : workspacePath(root, given);
  if (path !== undefined && (!given.includes(":") || workspace.layout.isFile(path))) return path;
  const labelled = pathOfLabel(labelOf(workspace, root, given));
  if (labelled === undefined) throw new UsageError(`${given} is in another repository`);
  return labelled;
}

/** Refuses a label that stands in no BUILD file, so that a typo does not pass for an answer. */
export function requireMentioned(workspace: Workspace, label: Label): void {
  const { layout } = workspace;
  if (workspace.target(label) || layout.isFile(pathOfLabel(label) ?? "")) return;
  const isListed = workspace
    .directories()
    .flatMap((path) => workspace.package(path)?.targets ?? [])
    .some((target) => labelsIn(layout, target, Object.keys(target.attributes)).includes(label));
  if (!isListed) throw noSuchTarget(workspace, label, "no BUILD file declares or lists");
}

/** The target of a label, or else those that the macro of that name makes. */
function targetsNamed(workspace: Workspace, label: Label): Target[] {
  const { repository, package: path, name } = splitLabel(label);
  const target = workspace.target(label);
  if (target || repository !== "") return target ? [target] : [];
  return workspace.package(path)?.targets.filter(({ call }) => call.name === name) ?? [];
}

function noSuchTarget(workspace: Workspace, label: Label, words: string): UsageError {
  const { repository, package: path } = splitLabel(label);
  const pkg = repository === "" ? workspace.package(path) : undefined;
  const [fault] = pkg?.broken ? pkg.diagnostics : [];
  const cause = fault && `: ${fault.location.file}:${fault.location.line}: ${fault.message}`;
  const guess = didYouMean(
    shortLabel(label),
    pkg?.targets.map((each) => shortLabel(each.label)) ?? [],
  );
  return new UsageError(`${words} ${shortLabel(label)}${cause ?? guess}`);
}

/**
 * Gives the labels that an argument means: a target, or the owners of a file. With `mayBeOutside`,
 * it may also be a label that no BUILD file declares, such as an outside package.
 */
export function findLabels(
  workspace: Workspace,
  root: string,
  given: string,
  mayBeOutside: boolean,
): Label[] {
  const path = /^(?:\/\/|@)|:/.test(given) ? undefined : workspacePath(root, given);
  if (path !== undefined && workspace.layout.isFile(path)) {
    const owners = ownersOf(workspace, path);
    if (owners.length === 0) throw new UsageError(`no target holds ${path}`);
    return owners.map(({ label }) => label);
  }
  const label = labelOf(workspace, root, given);
  const targets = targetsNamed(workspace, label);
  if (targets.length > 0) return targets.map((target) => target.label);
  if (mayBeOutside) return [label];
  throw noSuchTarget(workspace, label, "there is no target");
}

/** The packages that a pattern covers, and the targets in them that it means. */
export function matchPattern(
  workspace: Workspace,
  root: string,
  pattern: string,
): { packages: readonly string[]; labels: Label[] } {
  const [, prefix, below] = /^(.*?)(?:(\/?\.\.\.)(?::all|:\*)?|:all|:\*)$/s.exec(pattern) ?? [];
  if (prefix === undefined)
    return { packages: [], labels: findLabels(workspace, root, pattern, false) };
  const directory = prefix.startsWith("/")
    ? prefix.replace(/^\/+/, "")
    : workspacePath(root, prefix);
  if (workspace.layout.entry(directory)?.kind !== "directory") {
    throw new UsageError(`${pattern}: there is no directory ${directory}`);
  }
  const packages = below
    ? workspace.directories().filter((each) => isWithin(each, directory))
    : [directory];
  return {
    packages,
    labels: packages.flatMap((path) => workspace.rulesIn(path)).map(({ label }) => label),
  };
}
