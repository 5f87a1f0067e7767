import { ancestorsOf, baseName, childPath, parentPath } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { type LoadPaths, nameUnder } from "./load-paths.ts";
import {
  endsWith,
  isStandard,
  match,
  type Name,
  nameOfPath,
  type Request,
  STANDARD_ROOTS,
  toName,
} from "./names.ts";
import type { LoadPath } from "./project-files.ts";

/** A file that a rule holds, with the names that its own project and rule give it. */
interface Held {
  readonly path: string;
  readonly names: readonly Name[];
}

export interface LibraryFinder {
  /** The files that a request may mean. Several are an ambiguity. */
  find(request: Request, loadPaths: readonly LoadPath[], importer: string): readonly string[];
  /** The files to which some load paths give names. */
  filesUnder(loadPaths: readonly LoadPath[]): string[];
}

/** The first of the lists that is not empty. */
function firstOf(...lists: readonly (readonly string[])[]): readonly string[] {
  return [...new Set(lists.find((list) => list.length > 0))];
}

/** The standard library answers to each of its names. */
function spellingsOf(name: Name): Name[] {
  const [first = "", ...rest] = name;
  return STANDARD_ROOTS.includes(first) ? STANDARD_ROOTS.map((root) => [root, ...rest]) : [name];
}

export function libraryFinder(
  view: LanguageView,
  loadPathsIn: (directory: string) => LoadPaths,
): LibraryFinder {
  const { layout } = view;

  /** The files below a directory, held or not, by the last part of their name. */
  const filesBelow = view.remember((root: string): ReadonlyMap<string, readonly string[]> => {
    const files = new Map<string, string[]>();
    const directories = [root];
    for (const directory of directories) {
      for (const [name, { kind, isLink }] of layout.entries(directory)) {
        const path = childPath(directory, name);
        if (kind === "file" && name.endsWith(".v")) {
          files.set(name.slice(0, -2), [...(files.get(name.slice(0, -2)) ?? []), path]);
        } else if (kind === "directory" && !isLink && !/^\.|^_(build|opam)$/.test(name)) {
          if (!layout.isIgnored(path)) directories.push(path);
        }
      }
    }
    return files;
  });

  const heldAs = view.remember((module: string): readonly Held[] =>
    view.providersOf(module).flatMap(({ sources, target }) =>
      sources
        .filter(({ path }) => baseName(path) === `${module}.v`)
        .map(({ path }) => {
          const own = loadPathsIn(parentPath(path)) ?? [];
          const names = own.map((each) => nameUnder(each, path)).filter((name) => !!name);
          const { include_path: included } = target.attributes;
          if (typeof included === "string" && included) names.push(includedName(included, path));
          return { path, names: names.flatMap(spellingsOf) };
        }),
    ),
  );

  /** An exact name beats a partial one. Among equals, the first load path that has any wins. */
  function underLoadPaths(request: Request, loadPaths: readonly LoadPath[]): readonly string[] {
    const module = request.tail.at(-1) ?? "";
    const held = heldAs(module).map(({ path }) => path);
    const matches = (kind: "exact" | "partial", loadPath: LoadPath): string[] =>
      [...held, ...(filesBelow(loadPath.directory).get(module) ?? [])].filter((path) =>
        spellingsOf(nameUnder(loadPath, path) ?? []).some((name) => {
          return match(name, request, loadPath.isImplicit) === kind;
        }),
      );
    return firstOf(
      ...loadPaths.map((each) => matches("exact", each)),
      ...loadPaths.map((each) => matches("partial", each)),
    );
  }

  /** Another project is seen as under `-Q`, unless it is the standard library. */
  function inOtherProjects(request: Request, held: readonly Held[]): readonly string[] {
    const matches = (kind: "exact" | "partial"): string[] =>
      held.flatMap(({ path, names }) =>
        names.some((name) => match(name, request, name[0] === "Coq") === kind) ? path : [],
      );
    return firstOf(matches("exact"), matches("partial"));
  }

  function isInStandardLibrary(path: string): boolean {
    return [...ancestorsOf(parentPath(path))].some((directory) => {
      return layout.isFile(childPath(directory, "Init/Prelude.v"));
    });
  }

  /** With no load path to go by, the first part of a name may be one that no directory has. */
  function bySuffix(request: Request, paths: readonly string[], hasLoadPaths: boolean): string[] {
    const { root, tail } = request;
    const [first = "", ...rest] = root.length > 0 ? root : tail;
    const ending = (wanted: Request): string[] =>
      paths.filter((path) => {
        const name = nameOfPath(path);
        return name.some((_, start) => match(name.slice(start), wanted, false));
      });
    const shorter = root.length > 0 ? { root: rest, tail } : { root, tail: rest };
    const isRooted = STANDARD_ROOTS.includes(first) || first === "Ltac2";
    if (hasLoadPaths) return isStandard(request) ? [] : ending(request);
    const literal = ending(request);
    if (literal.length > 0 || shorter.tail.length === 0) return literal;
    return ending(shorter).filter((path) => !isRooted || isInStandardLibrary(path));
  }

  return {
    find(request, loadPaths, importer) {
      const isOther = (path: string): boolean => path !== importer;
      const found = underLoadPaths(request, loadPaths).filter(isOther);
      if (found.length > 0) return found;
      const held = heldAs(request.tail.at(-1) ?? "").filter(({ path }) => isOther(path));
      const unnamed = held
        .filter(({ names }) => names.length === 0)
        .map(({ path }) => path)
        .filter((path) => !loadPaths.some((each) => nameUnder(each, path)));
      return firstOf(
        inOtherProjects(request, held),
        bySuffix(request, unnamed, loadPaths.length > 0),
      );
    },
    filesUnder: (loadPaths) =>
      loadPaths.flatMap(({ directory }) => [...filesBelow(directory).values()].flat()),
  };
}

/** `rocq_library` binds `include_path` to the directory of that name, else to the file's own. */
function includedName(included: string, path: string): Name {
  const [prefix, name] = [toName(included), nameOfPath(path)];
  const below = name.findIndex((_, index) => endsWith(name.slice(0, index), prefix));
  return [...prefix, ...name.slice(below)];
}
