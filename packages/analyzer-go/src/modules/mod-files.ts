import { ancestorsOf, childPath, parentPath, resolvePath } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { type GoMod, parseGoMod } from "./go-mod.ts";
import type { LocalModule } from "./module.ts";

/** What a `go.mod` says, or a `go.work` together with the modules that it uses. */
export interface ModuleGraph {
  readonly main: readonly LocalModule[];
  readonly replaced: readonly LocalModule[];
  readonly requires: readonly string[];
  /** A file among them that is malformed or cannot be read. */
  readonly brokenFile: string | undefined;
}

export interface ModFiles {
  /** Reads a file, and reports its fault. The result is `undefined` if it cannot be read. */
  read(path: string): GoMod | undefined;
  graphOf(path: string): ModuleGraph;
  /** The files that the `go` command would take in a directory: the nearest `go.mod` and `go.work`. */
  around(directory: string): readonly string[];
}

export function createModFiles(view: LanguageView): ModFiles {
  const read = view.remember((path: string): GoMod | undefined => {
    const text = view.readText(path);
    const file = text === undefined ? undefined : parseGoMod(path, text);
    if (file?.error) view.report(file.error);
    return file;
  });

  const graphOf = view.remember((start: string): ModuleGraph => {
    const used = (read(start)?.uses ?? [])
      .flatMap((directory) => resolvePath(parentPath(start), directory) ?? [])
      .map((directory) => childPath(directory, "go.mod"))
      .filter((path) => view.layout.isFile(path));
    const files = [start, ...used].map((path) => ({ path, file: read(path) }));
    return {
      main: files.flatMap(({ path, file }) =>
        file?.module === undefined ? [] : { path: file.module, directory: parentPath(path) },
      ),
      replaced: files.flatMap(({ path, file }) =>
        (file?.localReplaces ?? []).flatMap(([module, relative]) => {
          const directory = resolvePath(parentPath(path), relative);
          return directory === undefined ? [] : { path: module, directory };
        }),
      ),
      requires: files.flatMap(({ file }) => file?.requires ?? []),
      brokenFile: files.find(({ file }) => !file || file.error)?.path,
    };
  });

  const around = view.remember((directory: string): readonly string[] => {
    // The go.mod of a vendored module plays no part in a build.
    const start = directory.replace(/(?:^|\/)vendor(?:\/.*)?$/s, "");
    return ["go.mod", "go.work"].flatMap(
      (name) =>
        [...ancestorsOf(start)]
          .map((each) => childPath(each, name))
          .find((path) => view.layout.isFile(path)) ?? [],
    );
  });

  return { read, graphOf, around };
}
