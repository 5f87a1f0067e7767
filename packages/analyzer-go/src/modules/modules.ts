import { ancestorsOf, isWithin } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { repositoryName } from "../naming.ts";
import { filesOfGoDeps, modulesOfBzlmod } from "./go-deps.ts";
import { modulesOfWorkspace } from "./go-repositories.ts";
import type { ModFiles } from "./mod-files.ts";
import { byPath, isLocal, type LocalModule, type Module, withUnversioned } from "./module.ts";

export interface Modules {
  /** The module with the longest path that holds an import, for a source in `directory`. */
  find(importPath: string, directory: string): Module | undefined;
  /** Whether a repository is that of a Go module. */
  hasRepository(name: string, directory: string): boolean;
  /** The repositories of the declared modules whose paths lie below an import path. */
  repositoriesBelow(path: string): string[];
  /** A malformed `go.mod` or `go.work` on which the rules of a directory rely. */
  brokenFileFor(directory: string): string | undefined;
}

type Table = ReadonlyMap<string, Module>;

/** `ownModuleOf` gives the import path under which the packages around a directory lie. */
export function createModules(
  view: LanguageView,
  files: ModFiles,
  ownModuleOf: (directory: string) => LocalModule | undefined,
): Modules {
  const { layout } = view;
  const graphs = view.rememberOnce(() => filesOfGoDeps(layout).map(files.graphOf));
  const ofBzlmod = view.rememberOnce(() =>
    byPath(withUnversioned(modulesOfBzlmod(layout, graphs()))),
  );
  const ofWorkspace = view.rememberOnce(() => byPath(withUnversioned(modulesOfWorkspace(view))));

  /** Where Bazel's files do not declare a module, some macro of another repository may. */
  const ofFile = view.remember((file: string): Table => {
    const { main, replaced, requires } = files.graphOf(file);
    const naming = layout.root.usesBzlmod ? "import_alias" : undefined;
    const required = requires.map((path): Module => {
      const repository = repositoryName(path);
      const isUnlisted = graphs().length > 0 && !layout.root.usedRepositories.has(repository);
      return { path, repository, naming, isUnlisted };
    });
    return byPath([...main, ...replaced, ...required]);
  });

  const repositoriesIn = view.remember(
    (table: Table): ReadonlySet<string> =>
      new Set([...table.values()].flatMap((module) => (isLocal(module) ? [] : module.repository))),
  );

  /** WORKSPACE is slow to evaluate, so it is asked only where `MODULE.bazel` has no full answer. */
  function declared(importPath: string): Module | undefined {
    const module = lookUp(ofBzlmod(), importPath);
    if (module && (isLocal(module) || !module.isUnlisted)) return module;
    return longest([lookUp(ofWorkspace(), importPath), module]);
  }

  return {
    find(importPath, directory) {
      const own = ownModuleOf(directory);
      return longest([
        own && lookUp(byPath([own]), importPath),
        declared(importPath),
        ...files.around(directory).map((file) => lookUp(ofFile(file), importPath)),
      ]);
    },
    hasRepository: (name, directory) =>
      [ofBzlmod(), ...files.around(directory).map(ofFile)].some((table) =>
        repositoriesIn(table).has(name),
      ) || repositoriesIn(ofWorkspace()).has(name),
    repositoriesBelow: (path) =>
      [...(graphs().length > 0 ? ofBzlmod() : ofWorkspace()).values()].flatMap((module) =>
        isLocal(module) || module.isUnlisted || !isWithin(module.path, path)
          ? []
          : module.repository,
      ),
    brokenFileFor: (directory) =>
      [...graphs(), ...files.around(directory).map(files.graphOf)]
        .map(({ brokenFile }) => brokenFile)
        .find(Boolean),
  };
}

function lookUp(table: Table, importPath: string): Module | undefined {
  const path = [...ancestorsOf(importPath)].find((each) => each !== "" && table.has(each));
  return path === undefined ? undefined : table.get(path);
}

/** Of two modules with one path, the earlier wins. */
function longest(modules: readonly (Module | undefined)[]): Module | undefined {
  return modules
    .filter((each) => each !== undefined)
    .sort((a, b) => b.path.length - a.path.length)[0];
}
