import { basename, join } from "node:path";
import { BUILD_FILE_NAMES, type Diagnostic, errorAt, parentPath } from "@deplark/bazel";
import { diagnose, wholeFile } from "../diagnose.ts";
import { Draft } from "../draft.ts";
import { readText } from "../source-file.ts";
import { splitTarget, type Workspace } from "../workspace.ts";
import type { EditedFile, EditOptions, Field, FileContext, Rename } from "./context.ts";
import { editFile, type Task } from "./edit-file.ts";
import { PACKAGE } from "./find-rules.ts";
import { followRenames } from "./follow-renames.ts";
import type { Request } from "./requests.ts";

/** The path and the package of standard input. */
export const STANDARD_INPUT = "-";

export interface EditResult {
  /** The files on which an editing command ran, whether or not it changed them. */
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
        layout: workspace.layout,
        options,
        records,
        diagnostics,
        renames: [],
      };
      if (editFile(context, tasks) !== true) continue;
      files.set(path, { path, before: draft.original, after: draft.text });
      renames.push(...context.renames);
    } catch (error) {
      diagnostics.push(diagnose(error, wholeFile(path)));
    }
  }

  const [rename] = renames;
  if (rename) {
    const problems = followRenames(workspace, renames, files);
    diagnostics.push(...problems);
    if (!options.keepGoing && problems.some(({ severity }) => severity === "error")) {
      const advice = "Fix the files above, or give -k to rename the target without them.";
      diagnostics.push(errorAt(rename.location, "edit", "no file was changed", advice));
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
    const [isLost, isWord] = [found.paths.length === 0, selector === request.target];
    const where = request.origin ?? wholeFile(`'${request.target}'`);
    if (second !== undefined && (isLost || isWord)) {
      diagnostics.push(errorAt(where, "edit", `there is no command named ${word}`));
      continue;
    }
    if (isLost && isWord) {
      const message = `${word} is no command, and this directory has no BUILD file to hold such a rule`;
      diagnostics.push(errorAt(where, "edit", message));
      continue;
    }
    diagnostics.push(
      ...found.diagnostics.map((problem) => {
        if (!isLost) return problem;
        const target = request.origin ? `${request.target}: ` : "";
        return { ...problem, location: where, message: target + problem.message };
      }),
    );
    for (const path of found.paths) {
      const list = tasks.get(path) ?? [];
      tasks.set(path, list);
      list.push({ ...request, selector });
    }
  }
  return tasks;
}

/** `app/BUILD` means that file's `package()`, and `lib` means a rule of the current directory. */
function readTarget(target: string): { place: string; selector: string } {
  if (!target.includes(":") && BUILD_FILE_NAMES.includes(basename(target))) {
    return { place: target, selector: PACKAGE };
  }
  const { place, selector } = splitTarget(target);
  if (selector !== undefined || place.startsWith("@")) return { place, selector: selector ?? "" };
  return { place: "", selector: target };
}
