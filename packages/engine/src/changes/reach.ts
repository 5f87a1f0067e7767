import { ancestorsOf, baseName, BUILD_FILE_NAMES, parentPath } from "@deplark/bazel";
import { BUILD_FILE_NAME } from "../settings/core-directives.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { ChangedFile } from "./changed-file.ts";
import { holdersOfEdits } from "./holders-of-edits.ts";

/** Says which part of a workspace some changed files may have made stale. */
export type Reach =
  /** Only these directories. */
  | { readonly kind: "directories"; readonly directories: readonly string[] }
  /** These directories, and any other whose plan differs from its plan before the change. */
  | { readonly kind: "differences"; readonly directories: readonly string[] }
  | { readonly kind: "everything" };

const DIRECTIVE_LINE = /#\s*(?:deplark|gazelle):.*/g;
const PROSE = /\.(?:md|txt|rst|adoc)$/;

/** Works out how far some changes reach. The answer may be too wide, but is never too narrow. */
export async function reachOf(workspace: Workspace, given: readonly ChangedFile[]): Promise<Reach> {
  const { layout } = workspace;
  const changes = given.filter(({ path }) =>
    [...ancestorsOf(parentPath(path))].every((directory) => !layout.isIgnored(directory)),
  );
  if (!changes.every((change) => isPlaced(workspace, change))) return { kind: "everything" };

  const isDirectory = (path: string): boolean => layout.entry(path)?.kind === "directory";
  const own = changes.map(({ path }) => [...ancestorsOf(path)].find(isDirectory) ?? "");
  const holders = await holdersOfEdits(workspace, changes);
  const directories = [...new Set([...own, ...(holders ?? [])])]
    .filter((directory) => workspace.isReached(directory))
    .sort();
  return { kind: holders ? "directories" : "differences", directories };
}

/**
 * Whether a file is a BUILD file, a source, prose, or a file that a rule holds. Any other file may
 * configure a language, under whatever name.
 */
function isPlaced(workspace: Workspace, change: ChangedFile): boolean {
  const { layout } = workspace;
  const { path } = change;
  const entry = layout.entry(path);
  const before = change.before();
  if (before === undefined || (entry && (entry.isLink || entry.kind !== "file"))) return false;

  const names = BUILD_FILE_NAME.get(workspace.settings(parentPath(path))) ?? [];
  if ([...names, ...BUILD_FILE_NAMES].includes(baseName(path))) {
    const text = workspace.buildText(path);
    return directivesOf(before ?? "") === directivesOf(text.ok ? text.value : "");
  }
  if (PROSE.test(path) || workspace.languages.some((language) => language.reads(path))) return true;
  const rules = workspace.rulesIn(layout.packageOf(path) ?? "");
  return rules.some(({ target }) => workspace.filesHeldBy(target).has(path));
}

function directivesOf(text: string): string {
  return (text.match(DIRECTIVE_LINE) ?? []).join("\n");
}
