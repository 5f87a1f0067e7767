import { baseName, childPath, parentPath, resolvePath } from "@deplark/bazel";
import { type LanguageView, nearest } from "@deplark/engine";
import { type JsonReader, stringsOf } from "./json-files.ts";
import type { MakerFinder } from "./outputs.ts";

const TYPED = [".ts", ".tsx", ".d.ts"];
const UNTYPED = [".js", ".jsx", ".json", ".mjs", ".cjs", ".mts", ".cts"];

/** The sources that each output may have come from. */
const SOURCES_OF: Readonly<Record<string, readonly string[]>> = {
  ".js": TYPED,
  ".jsx": [".tsx", ".ts", ".d.ts"],
  ".mjs": [".mts", ".d.mts"],
  ".cjs": [".cts", ".d.cts"],
};

/** Configurations often point into Bazel's output, which mirrors the sources. */
const OUTPUT_ROOT = /^(?:bazel-bin|bazel-out\/[^/]+\/bin)(?:\/|$)/;

/** Finds the file that a path without its ending, or a directory, means to TypeScript. */
export type FileFinder = (directory: string, relative: string) => string | undefined;

/** The names of the files that the last part of a specifier may mean, best first. */
function candidateNames(name: string): string[] {
  const extension = /\.[^.]+$/.exec(name)?.[0] ?? "";
  const stem = name.slice(0, name.length - extension.length);
  return [
    ...(SOURCES_OF[extension] ?? []).map((source) => stem + source),
    ...TYPED.map((ending) => name + ending),
    // The declarations of a file of any other kind, under `allowArbitraryExtensions`.
    ...(extension === "" || extension in SOURCES_OF ? [] : [`${stem}.d${extension}.ts`]),
    name,
    ...UNTYPED.map((ending) => name + ending),
  ];
}

export function fileFinder(
  view: LanguageView,
  readJson: JsonReader,
  makersOf: MakerFinder,
): FileFinder {
  const namesFor = view.remember(candidateNames);

  function asFile(path: string): string | undefined {
    const entries = view.layout.entries(parentPath(path));
    const names = namesFor(baseName(path));
    const beside = (name: string): string => childPath(parentPath(path), name);
    const name = names.find((each) => entries.get(each)?.kind === "file");
    if (name !== undefined) return beside(name);
    if (view.layout.isFile(`${path}/index.ts`)) return undefined;
    return names.map(beside).find((each) => view.exists(each) || makersOf(each).length > 0);
  }

  const asDirectory = view.remember((path: string): string | undefined => {
    const manifest = childPath(path, "package.json");
    const json = view.layout.isFile(manifest) ? readJson(manifest) : undefined;
    const entries = [...stringsOf([json?.types, json?.typings, json?.main]), "index"];
    return entries
      .flatMap((entry) => resolvePath(path, entry) ?? [])
      .map((entry) => asFile(entry) ?? asFile(childPath(entry, "index")))
      .find((file) => file !== undefined);
  });

  return (directory, relative) => {
    const path = resolvePath(directory, relative)?.replace(OUTPUT_ROOT, "");
    if (path === undefined) return undefined;
    const isDirectory = path === "" || /(?:^|\/)\.{0,2}$/.test(relative);
    return (isDirectory ? undefined : asFile(path)) ?? asDirectory(path);
  };
}

/** The specifier with its first missing name replaced by a like one that is there. */
export function suggestPath(
  view: LanguageView,
  find: FileFinder,
  directory: string,
  specifier: string,
): string | undefined {
  const segments = specifier.split("/");
  for (const index of segments.keys()) {
    const path = resolvePath(directory, segments.slice(0, index + 1).join("/"));
    if (path === undefined) return undefined;
    if (view.layout.entry(path)) continue;
    const [, name = "", ending = ""] = /^(.*?)(\.[cm]?[jt]sx?)?$/s.exec(baseName(path)) ?? [];
    const siblings = [...view.layout.entries(parentPath(path)).keys()];
    const guess = nearest(
      name,
      siblings.map((each) => each.replace(/(\.d)?\.[cm]?[jt]sx?$/, "")),
    );
    const corrected =
      guess === undefined ? undefined : segments.with(index, guess + ending).join("/");
    return corrected !== undefined && find(directory, corrected) ? corrected : undefined;
  }
  return undefined;
}
