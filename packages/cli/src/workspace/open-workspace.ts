import { diskTree, type FileTree } from "@deplark/bazel";
import {
  outsideFiles,
  type Setting,
  settingsFromEnvironment,
  Vocabulary,
  Workspace,
  type WorkspaceOptions,
} from "@deplark/engine";
import { ANALYZERS } from "../analyzers.ts";
import type { WorkspaceFlags } from "./flags.ts";
import { openExtensions } from "./open-extensions.ts";

/** Builds the options for reading a workspace from the flags and variables. */
export async function workspaceOptions(
  tree: FileTree,
  flags: WorkspaceFlags,
): Promise<WorkspaceOptions> {
  const extensions = await openExtensions(tree);
  const { analyzers = ANALYZERS, checks = [] } = extensions?.forRun(tree) ?? {};
  const vocabulary = new Vocabulary(analyzers);
  const lang =
    flags.lang &&
    [flags.lang]
      .flat()
      .map((list) => vocabulary.ownLanguages(list))
      .at(-1);
  const overrides = [
    ...settingsFromEnvironment(vocabulary, process.env),
    ...settingsOf({ ...flags, lang }),
  ];
  return { tree, analyzers, checks, errors: extensions?.errors, overrides };
}

function settingsOf(flags: WorkspaceFlags): Setting[] {
  const setting = (flag: string, [key = "", ...words]: readonly string[]): Setting => {
    return { key, words, directory: "", origin: outsideFiles(`--${flag}`) };
  };
  return [
    ...(["exclude", "lang", "build_file_name", "generate"] as const).flatMap((key) =>
      [flags[key] ?? []].flat().map((value) => setting(key, [key, String(value)])),
    ),
    ...(flags.set ?? []).map((text) => setting("set", text.trim().split(/\s+/))),
  ];
}

/** A look at the workspace as it is now. It reads only what it is asked about. */
export async function lookAt(root: string, flags: WorkspaceFlags): Promise<Workspace> {
  return new Workspace(await workspaceOptions(diskTree(root), flags));
}
