import { baseName, childPath, errorAt, parentPath, resolvePath } from "@deplark/bazel";
import { Directive, Invalid, type LanguageView } from "@deplark/engine";
import { FAILSAFE_SCHEMA, loadAll, YAMLException } from "js-yaml";
import { type JsonObject, type JsonReader, objectOf } from "./json-files.ts";

export const PNPM_LOCKFILE = new Directive({
  key: "js_pnpm_lockfile",
  parameters: ["PATH"],
  summary: "The pnpm lock file, if it is not the nearest pnpm-lock.yaml.",
  parse: ([path = ""], directory) =>
    resolvePath(directory, path) ?? new Invalid(`${path} lies outside the workspace`),
});

/** A directory that has packages of its own in `node_modules`. */
export interface Importer {
  readonly directory: string;
  /** The lock file or `package.json` that lists the packages. */
  readonly source: string;
  /** Each package with its locked version. It is `undefined` if `source` is broken. */
  readonly packages: ReadonlyMap<string, string | undefined> | undefined;
  /** Without a lock file, the packages that `package.json` takes from a directory of the repository. */
  readonly local?: ReadonlySet<string>;
}

export const SECTIONS = ["dependencies", "devDependencies", "optionalDependencies"];

/** The version ranges that stand for a directory of the repository. */
export const LOCAL_RANGE = /^(?:workspace|link|file):/;

/** Gives the importers that a directory sees, nearest first. */
export function importerFinder(
  view: LanguageView,
  readJson: JsonReader,
): (directory: string) => readonly Importer[] {
  const readLock = view.remember((path: string) => readLockfile(view, path));

  /** The lock files of a directory and of those above it, nearest first. */
  const locksAbove = view.remember((directory: string): readonly string[] => {
    const path = childPath(directory, "pnpm-lock.yaml");
    const above = directory === "" ? [] : locksAbove(parentPath(directory));
    return view.layout.isFile(path) ? [path, ...above] : above;
  });

  function lockedAt(directory: string, lockfiles: readonly string[]): Importer | undefined {
    for (const source of lockfiles) {
      const lock = readLock(source);
      if (!lock) return { directory, source, packages: undefined };
      if (lock.has(directory)) return lock.get(directory);
    }
    return undefined;
  }

  function declaredAt(directory: string): Importer | undefined {
    const source = childPath(directory, "package.json");
    if (!view.layout.isFile(source)) return undefined;
    const json = readJson(source);
    const entries = [...SECTIONS, "peerDependencies"].flatMap((key) =>
      Object.entries(objectOf(json?.[key])),
    );
    const packages = json && new Map(entries.map(([name]) => [name, undefined]));
    const local = entries
      .filter(([, range]) => LOCAL_RANGE.test(String(range)))
      .map(([name]) => name);
    return { directory, source, packages, local: new Set(local) };
  }

  const chains = view.remember((lockfile: string | undefined) => {
    const chain = view.remember((directory: string): readonly Importer[] => {
      // Node looks in every directory above, whichever lock file fills its `node_modules`.
      const own =
        lockfile === undefined
          ? declaredAt(directory)
          : lockedAt(directory, [lockfile, ...locksAbove(directory)]);
      const above = directory === "" ? [] : chain(parentPath(directory));
      return own ? [own, ...above] : above;
    });
    return chain;
  });
  return view.remember((directory) =>
    chains(PNPM_LOCKFILE.get(view.settings(directory)) ?? locksAbove(directory)[0])(directory),
  );
}

/** Whether an importer comes from a lock file, rather than from its `package.json` alone. */
export function isLocked({ source }: Importer): boolean {
  return baseName(source) !== "package.json";
}

function readLockfile(view: LanguageView, path: string): Map<string, Importer> | undefined {
  const text = view.readText(path);
  const lock = text === undefined ? undefined : parseLockfile(view, path, text);
  if (!lock) return undefined;
  // Before version 9, a lock file of one project has its sections at the top.
  const projects = Object.entries(objectOf(lock.importers ?? { ".": lock }));
  return new Map(
    projects.flatMap(([relative, project]) => {
      const directory = resolvePath(parentPath(path), relative);
      if (directory === undefined) return [];
      const entries = SECTIONS.flatMap((key) => Object.entries(objectOf(objectOf(project)[key])));
      const packages = new Map(
        entries.map(([name, entry]) => [name, String(objectOf(entry).version ?? entry)]),
      );
      return [[directory, { directory, source: path, packages }]];
    }),
  );
}

function parseLockfile(view: LanguageView, path: string, text: string): JsonObject | undefined {
  // Nearly all of the file follows `packages:`, and none of that matters here.
  const lastDocument = Math.max(text.lastIndexOf("\n---"), 0);
  const end = text.indexOf("\npackages:", lastDocument);
  try {
    const documents = loadAll(end < 0 ? text : text.slice(0, end), { schema: FAILSAFE_SCHEMA });
    return objectOf(documents.findLast(Boolean));
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { line = 0, column = 0 } = error.mark ?? {};
    const location = { file: path, line: line + 1, column: column + 1 };
    const advice =
      "Run pnpm install to repair it. Until then, rules that import packages lose no dep.";
    view.report(errorAt(location, "syntax", `syntax error: ${error.reason}`, advice));
    return undefined;
  }
}
