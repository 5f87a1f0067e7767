import { type FileTree, parentPath } from "@deplark/bazel";
import type { Plan } from "../plan.ts";
import { overlay } from "../workspace/overlay.ts";
import type { ChangedFile } from "./changed-file.ts";

/** The directories in which a plan changes a file or has a diagnostic. */
export function directoriesOf({ files, diagnostics }: Findings): string[] {
  const paths = [
    ...files.map(({ path }) => path),
    ...diagnostics.map(({ location }) => location.file),
  ];
  return [...new Set(paths.map(parentPath))];
}

/** The workspace's files as they were before some changes. */
export function treeBefore(tree: FileTree, changes: readonly ChangedFile[]): FileTree {
  return overlay(tree, new Map(changes.map((change) => [change.path, change.before() ?? null])));
}

/** The file changes and diagnostics of `now` that `before` does not have. */
export function newFindings(now: Findings, before: Findings): Findings {
  const known = new Set(
    [...before.files, ...before.diagnostics].map((each) => JSON.stringify(each)),
  );
  const isNew = (finding: object): boolean => !known.has(JSON.stringify(finding));
  return { files: now.files.filter(isNew), diagnostics: now.diagnostics.filter(isNew) };
}

type Findings = Pick<Plan, "files" | "diagnostics">;
