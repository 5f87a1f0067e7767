import type { Target } from "@deplark/bazel";
import type { ResolvedRule } from "../../resolve/resolved-rule.ts";
import { labelsIn } from "../../workspace/attributes.ts";
import { expandFiles } from "../../workspace/sources.ts";
import type { Workspace } from "../../workspace/workspace.ts";

/**
 * The files on disk that a rule runs with: its own `data`, that of its deps, and the files of the
 * targets beside it that use it. A test often gets its code and its packages from a library beside
 * it, and has a sample project or an entry point of its own.
 */
export function dataFilesOf(workspace: Workspace, { rule, deps }: ResolvedRule): string[] {
  const filesIn = (target: Target, attributes: readonly string[]): string[] =>
    expandFiles(workspace, target, attributes)
      .sources.filter(({ isOnDisk }) => isOnDisk)
      .map(({ path }) => path);

  const below = deps
    .flatMap(({ label }) => [...workspace.broughtBy(label)])
    .flatMap((label) => workspace.target(label) ?? []);
  const users = (workspace.package(rule.target.package)?.targets ?? []).filter((target) =>
    labelsIn(workspace.layout, target, ["srcs", "deps", "data"]).includes(rule.label),
  );
  return [
    ...[...new Set([rule.target, ...below])].flatMap((target) => filesIn(target, ["data"])),
    // A user that is a rule gets deps of its own for its sources.
    ...users.flatMap((user) =>
      filesIn(user, workspace.rule(user.label) ? ["data"] : Object.keys(user.attributes)),
    ),
  ];
}
