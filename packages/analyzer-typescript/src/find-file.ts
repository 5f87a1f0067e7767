import { baseName, childPath, parentPath, resolvePath } from "@deplark/bazel";
import { type LanguageView, nearest } from "@deplark/engine";
import { type JsonReader, stringsOf } from "./json-files.ts";
import type { MakerFinder } from "./outputs.ts";
import { optionOf, type Tsconfig } from "./tsconfig.ts";

const TYPED = [".ts", ".tsx", ".d.ts"];
const UNTYPED = [".js", ".jsx"];
/** The compiler does not try these endings, but Node or a bundler may. */
const OTHER = [".json", ".mjs", ".cjs", ".mts", ".cts"];

/** The sources that each output may have come from. */
const SOURCES_OF: Readonly<Record<string, readonly string[]>> = {
  ".js": TYPED,
  ".jsx": [".tsx", ".ts", ".d.ts"],
  ".mjs": [".mts", ".d.mts"],
  ".cjs": [".cts", ".d.cts"],
};

/** Configurations often point into Bazel's output, which mirrors the sources. */
const OUTPUT_ROOT = /^(?:bazel-bin|bazel-out\/[^/]+\/bin)(?:\/|$)/;

/**
 * Finds the file that a path without its ending, or a directory, means to TypeScript. The tsconfig
 * matters only for its `moduleSuffixes`.
 */
export type FileFinder = (
  directory: string,
  relative: string,
  config?: Tsconfig,
) => string | undefined;

/** The names of the files that the last part of a specifier may mean to the compiler, best first. */
function candidateNames(name: string, suffixes: readonly string[]): string[] {
  const extension = /\.[^.]+$/.exec(name)?.[0] ?? "";
  const stem = name.slice(0, name.length - extension.length);
  const isScript = extension in SOURCES_OF;
  const named = (start: string, endings: readonly string[]): string[] =>
    endings.flatMap((ending) => suffixes.map((suffix) => start + suffix + ending));
  return [
    ...named(stem, SOURCES_OF[extension] ?? []),
    ...named(name, TYPED),
    // The declarations of a file of any other kind, under `allowArbitraryExtensions`.
    ...(extension === "" || isScript ? [] : named(`${stem}.d${extension}`, [".ts"])),
    ...named(stem, [extension]),
    ...named(name, UNTYPED),
  ];
}

export function fileFinder(
  view: LanguageView,
  readJson: JsonReader,
  makersOf: MakerFinder,
): FileFinder {
  function firstAmong(directory: string, names: readonly string[]): string | undefined {
    const entries = view.layout.entries(directory);
    const beside = (name: string): string => childPath(directory, name);
    const index = names.findIndex((name) => entries.get(name)?.kind === "file");
    const onDisk = names[index];
    if (onDisk !== undefined && TYPED.some((ending) => onDisk.endsWith(ending))) {
      return beside(onDisk);
    }
    // A generated `a.ts` comes before an `a.js` on disk, as it does for the compiler.
    return names.map(beside).find((path) => view.exists(path));
  }

  function finderWith(
    suffixes: readonly string[],
  ): (path: string, isDirectory: boolean) => string | undefined {
    const namesFor = view.remember((name: string) => candidateNames(name, suffixes));

    function asFile(path: string): string | undefined {
      const directory = parentPath(path);
      const names = namesFor(baseName(path));
      const found = firstAmong(directory, names);
      if (found !== undefined || view.layout.isFile(`${path}/index.ts`)) return found;
      return names
        .map((name) => childPath(directory, name))
        .find((each) => makersOf(each).length > 0);
    }

    function asOtherFile(path: string): string | undefined {
      return OTHER.map((ending) => path + ending).find(
        (each) => view.exists(each) || makersOf(each).length > 0,
      );
    }

    const asDirectory = view.remember((path: string): string | undefined => {
      const manifest = childPath(path, "package.json");
      const json = view.layout.isFile(manifest) ? readJson(manifest) : undefined;
      const entries = [...stringsOf([json?.typings, json?.types, json?.main]), "index"];
      return entries
        .flatMap((entry) => resolvePath(path, entry) ?? [])
        .flatMap((entry) => [entry, childPath(entry, "index")])
        .reduce<string | undefined>(
          (found, entry) => found ?? asFile(entry) ?? asOtherFile(entry),
          undefined,
        );
    });

    return (path, isDirectory) =>
      isDirectory ? asDirectory(path) : (asFile(path) ?? asDirectory(path) ?? asOtherFile(path));
  }

  const findPlain = finderWith([""]);
  const finderFor = view.remember((config: Tsconfig | undefined) => {
    const suffixes = stringsOf(optionOf(config, "moduleSuffixes"));
    return suffixes.length > 0 ? finderWith(suffixes) : undefined;
  });

  return (directory, relative, config) => {
    const path = sourcePathOf(resolvePath(directory, relative));
    if (path === undefined) return undefined;
    const isDirectory = path === "" || /(?:^|\/)\.{0,2}$/.test(relative);
    return finderFor(config)?.(path, isDirectory) ?? findPlain(path, isDirectory);
  };
}

/** Whether a file was found for a path only by an ending that the compiler does not try. */
export function isBundlersGuess(path: string, file: string): boolean {
  return OTHER.some(
    (ending) => file === path + ending || file === childPath(path, `index${ending}`),
  );
}

/** The path among the sources that a path in Bazel's output mirrors. Other paths stay as they are. */
export function sourcePathOf(path: string | undefined): string | undefined {
  return path?.replace(OUTPUT_ROOT, "");
}

/** Corrects a specifier, by replacing its first missing name with a similar name that exists. */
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
