import { basename, join } from "node:path";
import {
  BUILD_FILE_NAMES,
  childPath,
  type Diagnostic,
  errorAt,
  parentPath,
  splitLabel,
} from "@deplark/bazel";
import { diagnose, wholeFile } from "../diagnose.ts";
import { Draft } from "../draft.ts";
import { readText } from "../source-file.ts";
import { splitTarget, type Workspace } from "../workspace.ts";
import type { EditOptions, Field, FileContext, Rename } from "./context.ts";
import { editFile, type Task } from "./edit-file.ts";
import { PACKAGE } from "./find-rules.ts";
import { followRename } from "./rename-target.ts";
import type { Request } from "./requests.ts";

/** The path and the package of standard input. */
export const STANDARD_INPUT = "-";

const STARLARK_FILE = /\.(bzl|bazel|BUILD)$|^(BUILD|WORKSPACE(\.bzlmod)?)$/;

export interface EditedFile {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

export interface EditResult {
  /** The files on which a command that edits was run, whether or not it changed them. */
  readonly files: readonly EditedFile[];
  readonly records: readonly (readonly Field[])[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Works out what the requests do, and writes nothing. `readInput` gives the text for `-`. */
export function editWorkspace(
  workspace: Workspace,
  requests: readonly Request[],
  options: EditOptions,
  readInput: () => string,
): EditResult {
  const files = new Map<string, EditedFile>();
  const records: (readonly Field[])[] = [];
  const diagnostics: Diagnostic[] = [];
  const renames: Rename[] = [];

  for (const [path, tasks] of tasksByFile(workspace, requests, diagnostics)) {
    try {
      const isInput = path === STANDARD_INPUT;
      const draft = isInput
        ? new Draft(path, path, readInput())
        : new Draft(path, parentPath(path), readText(workspace.root, path));
      const absolute = isInput ? path : join(workspace.root, path);
      const context: FileContext = {
        draft,
        path: absolute,
        options,
        records,
        diagnostics,
        renames: [],
      };
      if (editFile(context, tasks) !== true) continue;
      files.set(path, { path, before: draft.original, after: draft.text });
      if (!isInput) renames.push(...context.renames);
    } catch (error) {
      diagnostics.push(diagnose(error, wholeFile(path)));
    }
  }

  if (renames.length > 0) {
    const problems = followRenames(workspace, renames, files);
    diagnostics.push(...problems);
    if (!options.keepGoing && problems.some(({ severity }) => severity === "error")) {
      const advice = "Fix the files above, or give -k to rename the target without them.";
      diagnostics.push(errorAt(wholeFile("."), "edit", "no file was changed", advice));
      files.clear();
    }
  }
  return { files: [...files.values()], records, diagnostics };
}

function tasksByFile(
  workspace: Workspace,
  requests: readonly Request[],
  diagnostics: Diagnostic[],
): Map<string, Task[]> {
  const tasks = new Map<string, Task[]>();
  for (const request of requests) {
    const { place, selector } = readTarget(request.target);
    const found =
      place === STANDARD_INPUT ? { paths: [place], diagnostics: [] } : workspace.find(place);
    const [word, second] = request.target.trim().split(/\s+/);
    if (second !== undefined && (found.paths.length === 0 || selector === request.target)) {
      const message = `there is no command named ${word}`;
      diagnostics.push(errorAt(wholeFile(`'${request.target}'`), "edit", message));
      continue;
    }
    diagnostics.push(...found.diagnostics);
    for (const path of found.paths) {
      const list = tasks.get(path) ?? [];
      tasks.set(path, list);
      list.push({ ...request, selector });
    }
  }
  return tasks;
}

/** The path of a BUILD file means its `package()`, and a bare word a rule of this directory. */
function readTarget(target: string): { place: string; selector: string } {
  if (!target.includes(":") && BUILD_FILE_NAMES.includes(basename(target))) {
    return { place: target, selector: PACKAGE };
  }
  const { place, selector } = splitTarget(target);
  if (selector !== undefined || place.startsWith("@")) return { place, selector: selector ?? "" };
  return { place: "", selector: target };
}

/** Rewrites the labels in every Starlark file of the workspace, on top of the edits in `files`. */
function followRenames(
  workspace: Workspace,
  renames: readonly Rename[],
  files: Map<string, EditedFile>,
): Diagnostic[] {
  const layout = workspace.layout();
  const walked = workspace.walk("");
  const diagnostics = [...walked.diagnostics];
  const paths = walked.directories.flatMap((directory) =>
    [...layout.entries(directory)]
      .filter(([name, { kind }]) => kind === "file" && STARLARK_FILE.test(name))
      .map(([name]) => childPath(directory, name)),
  );
  for (const path of paths) {
    try {
      const before = files.get(path)?.before ?? readText(workspace.root, path);
      const text = files.get(path)?.after ?? before;
      if (!renames.some(({ from }) => text.includes(splitLabel(from).name))) continue;
      const draft = new Draft(path, parentPath(path), text);
      for (const rename of renames) diagnostics.push(...followRename(draft, layout, rename));
      if (draft.text !== text) files.set(path, { path, before, after: draft.text });
    } catch (error) {
      diagnostics.push(diagnose(error, wholeFile(path)));
    }
  }
  return diagnostics;
}
