import { statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import {
  attempt,
  BUILD_FILE_NAMES,
  diskTree,
  parentPath,
  readStarlark,
  startOf,
} from "@deplark/bazel";
import { Draft } from "./draft.ts";
import { EditError } from "./edit-error.ts";

/** A path from the workspace root, with forward slashes. It starts with `../` if it is outside. */
export function pathFromRoot(root: string, absolute: string): string {
  return relative(root, absolute).replaceAll(sep, "/");
}

export function isFile(absolute: string): boolean {
  const stats = attempt(() => statSync(absolute, { throwIfNoEntry: false }));
  return stats.ok && !!stats.value?.isFile();
}

/** The file itself, or the BUILD file of a directory. */
export function fileAt(absolute: string): string | undefined {
  return [absolute, ...BUILD_FILE_NAMES.map((name) => join(absolute, name))].find(isFile);
}

export function readText(root: string, path: string): string {
  const text = readStarlark(diskTree(root), path);
  if (text.ok) return text.value;
  throw new EditError(text.diagnostic.message, startOf(path));
}

export function readDraft(root: string, path: string): Draft {
  return new Draft(path, parentPath(path), readText(root, path));
}
