import {
  baseName,
  BUILD_FILE_NAMES,
  childPath,
  decodeText,
  type Diagnostic,
  type FileTree,
  Layout,
  Loader,
  parentPath,
  readStarlark,
  splitLabel,
  stringsOfAttribute,
} from "@deplark/bazel";
import { encode } from "@deplark/starlark";
import { diagnose, wholeFile } from "../diagnose.ts";
import { Draft } from "../draft.ts";
import { readText } from "../source-file.ts";
import type { Workspace } from "../workspace.ts";
import type { EditedFile, Rename } from "./context.ts";
import { evaluate } from "./evaluate.ts";
import { findInText, followInConfig, followInStarlark, warningAt } from "./follow-rename.ts";
import { isLabelAttribute } from "./string-roles.ts";

const CONFIG_FILE = "deplark.json";
const STARLARK_FILE = /\.(bzl|bazel|BUILD)$|^(BUILD|WORKSPACE(\.bzlmod)?)$/;
const MAY_HOLD_LABELS = /\.(bazelrc|bazelproject|sh|ya?ml|json)$|^Makefile$/;

/** Rewrites the labels of the workspace, on top of the edits in `files`, and reports what stays. */
export function followRenames(
  workspace: Workspace,
  renames: readonly Rename[],
  files: Map<string, EditedFile>,
): Diagnostic[] {
  const layout = workspace.layout();
  const walked = workspace.walk("");
  const diagnostics = [...walked.diagnostics];
  const paths = walked.directories.flatMap((directory) =>
    [...layout.entries(directory)]
      .filter(([, { kind }]) => kind === "file")
      .map(([name]) => childPath(directory, name)),
  );

  function follow(path: string, text: string): string {
    if (!renames.some(({ from }) => text.includes(splitLabel(from).name))) return text;
    if (path === CONFIG_FILE) {
      return renames.reduce((each, rename) => followInConfig(each, layout, rename), text);
    }
    const draft = new Draft(path, parentPath(path), text);
    for (const rename of renames) diagnostics.push(...followInStarlark(draft, layout, rename));
    return draft.text;
  }

  for (const path of paths) {
    if (path === CONFIG_FILE || STARLARK_FILE.test(baseName(path))) {
      try {
        const before = files.get(path)?.before ?? readText(workspace.root, path);
        const text = files.get(path)?.after ?? before;
        const after = follow(path, text);
        if (after !== text) files.set(path, { path, before, after });
      } catch (error) {
        diagnostics.push(diagnose(error, wholeFile(path)));
      }
    } else if (MAY_HOLD_LABELS.test(baseName(path))) {
      const text = readStarlark(layout.tree, path);
      if (!text.ok) continue;
      const decoded = decodeText(encode(text.value));
      diagnostics.push(...renames.flatMap((each) => findInText(path, decoded, layout, each)));
    }
  }
  const buildFiles = walked.directories.flatMap((each) => layout.buildFile(each) ?? []);
  return [...diagnostics, ...findDangling(withEdits(layout.tree, files), buildFiles, renames)];
}

function withEdits(tree: FileTree, files: ReadonlyMap<string, EditedFile>): FileTree {
  return {
    ...tree,
    read(path, limit) {
      const file = files.get(path);
      return file ? { ok: true, value: encode(file.after) } : tree.read(path, limit);
    },
  };
}

/** Evaluates the edited workspace to find old labels that are computed, as `"//app:" + name` is. */
function findDangling(
  tree: FileTree,
  buildFiles: readonly string[],
  renames: readonly Rename[],
): Diagnostic[] {
  const layout = new Layout(tree, () => BUILD_FILE_NAMES);
  const loader = new Loader(layout);
  const targets = buildFiles.flatMap((path) => {
    const text = readStarlark(tree, path);
    return text.ok ? evaluate(loader, path, text.value).targets : [];
  });
  const gone = new Set(renames.map(({ from }) => from));
  for (const { label } of targets) gone.delete(label);
  return targets.flatMap(({ label, package: pkg, kind, attributes, call }) =>
    Object.entries(attributes).flatMap(([name, value]) => {
      const texts = isLabelAttribute(kind, name) ? stringsOfAttribute(value) : [];
      const labels = new Set(texts.flatMap((text) => layout.parseLabel(text, pkg) ?? []));
      return [...labels]
        .filter((each) => gone.has(each))
        .map((each) => {
          const message = `${label} still has ${each} in ${name}, by way of a variable, a macro or an expression`;
          return warningAt(call.location, message);
        });
    }),
  );
}
