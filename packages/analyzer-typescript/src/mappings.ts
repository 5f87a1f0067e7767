import {
  ancestorsOf,
  childPath,
  isWithin,
  parentPath,
  pathFrom,
  resolvePath,
} from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { type PathConditionsMap, resolveExports, resolveImports } from "resolve-pkg-maps";
import { SECTIONS } from "./importers.ts";
import { isObject, type JsonObject, type JsonReader, objectOf, stringsOf } from "./json-files.ts";
import { optionOf, pathsOf, placePath, type Tsconfig } from "./tsconfig.ts";

// The ways in which configuration files turn a specifier into other places to look.

/** What the `*` of a pattern stands for in a specifier, or `undefined` if the pattern does not match. */
export function matchStar(pattern: string, specifier: string): string | undefined {
  const [prefix = "", suffix] = pattern.split("*");
  if (suffix === undefined) return pattern === specifier ? "" : undefined;
  const fits = specifier.length >= prefix.length + suffix.length;
  if (!fits || !specifier.startsWith(prefix) || !specifier.endsWith(suffix)) return undefined;
  return specifier.slice(prefix.length, specifier.length - suffix.length);
}

/** The paths that `paths` and `baseUrl` give. An exact key wins, then the longest prefix. */
export function throughPaths(
  config: Tsconfig,
  specifier: string,
): { mapped: string[]; based: string[] } {
  const [baseUrl] = pathsOf(config, "baseUrl");
  const paths = objectOf(optionOf(config, "paths"));
  const rank = (pattern: string): number => (pattern.includes("*") ? pattern.indexOf("*") : 1e9);
  const [key] = Object.keys(paths)
    .filter((pattern) => matchStar(pattern, specifier) !== undefined)
    .sort((a, b) => rank(b) - rank(a));
  const base = baseUrl ?? config.options.get("paths")?.directory ?? "";
  const star = key === undefined ? "" : (matchStar(key, specifier) ?? "");
  const mapped = stringsOf(key === undefined ? [] : paths[key]).flatMap(
    (target) =>
      placePath(
        config,
        base,
        target.replace("*", () => star),
      ) ?? [],
  );
  const based = baseUrl === undefined ? undefined : resolvePath(baseUrl, specifier);
  return { mapped, based: based === undefined ? [] : [based] };
}

/** The same path under each of the other `rootDirs`. */
export function throughRootDirs(config: Tsconfig, path: string): string[] {
  const roots = pathsOf(config, "rootDirs");
  const [root] = roots.filter((each) => isWithin(path, each)).sort((a, b) => b.length - a.length);
  return root === undefined ? [] : roots.map((other) => childPath(other, pathFrom(root, path)));
}

/** Maps a path under `outDir` or `declarationDir` back to the places where its source may lie. */
export function throughOutDir(config: Tsconfig, path: string): string[] {
  const outs = [...pathsOf(config, "declarationDir"), ...pathsOf(config, "outDir")];
  const out = outs.find((each) => isWithin(path, each));
  if (out === undefined) return [];
  const name = pathFrom(out, path).replace(/\.d\.([cm]?)ts$/, ".$1js");
  // Without `rootDir`, the root is the tsconfig's directory, or what its sources have in common.
  const included = pathsOf(config, "include").map((each) => each.replace(/\/?[^/]*[*?].*/s, ""));
  const roots = config.options.has("rootDir")
    ? pathsOf(config, "rootDir")
    : [parentPath(config.path), ...included];
  return roots.map((root) => childPath(root, name));
}

/** The targets that a `package.json` gives a specifier, the preferred ones first. */
export interface Mapped {
  readonly directory: string;
  readonly targets: readonly string[];
}

const CONDITIONS = [
  ["types", "import", "node"],
  ["import", "node"],
  ["require", "node"],
  ["browser", "import"],
];

export class PackageMaps {
  constructor(
    private readonly view: LanguageView,
    private readonly readJson: JsonReader,
  ) {}

  /** Maps a `#` import by the nearest `package.json` that has it. A string is the path of a broken manifest. */
  imports(
    directory: string,
    specifier: string,
    config: Tsconfig | undefined,
  ): Mapped | string | undefined {
    for (const [path, json] of this.manifests(directory)) {
      if (!json) return path;
      const { imports } = json;
      const targets = isMap(imports)
        ? targetsOf(config, (conditions) => resolveImports({ ...imports }, specifier, conditions))
        : [];
      if (targets.length > 0) return { directory: parentPath(path), targets };
    }
    return undefined;
  }

  /** Maps an import of the importer's own package, by the `exports` of its `package.json`. */
  exports(
    directory: string,
    name: string,
    subpath: string,
    config: Tsconfig | undefined,
  ): Mapped | undefined {
    const [path, json] = this.nearestManifest(directory);
    if (path === undefined || json?.name !== name) return undefined;
    const exports = typeof json.exports === "string" ? { ".": json.exports } : json.exports;
    if (!isMap(exports)) return undefined;
    const targets = targetsOf(config, (conditions) =>
      resolveExports({ ...exports }, subpath, conditions),
    );
    return { directory: parentPath(path), targets };
  }

  /** The nearest `package.json` that lists a package among its dependencies. */
  declarerOf(directory: string, name: string): string | undefined {
    const found = [...this.manifests(directory)].find(([, json]) =>
      SECTIONS.some((key) => Object.hasOwn(objectOf(json?.[key]), name)),
    );
    return found?.[0];
  }

  private readonly nearestManifest = this.view.remember((directory: string) => {
    const [nearest = []] = this.manifests(directory);
    return nearest;
  });

  private *manifests(directory: string): Generator<[string, JsonObject | undefined]> {
    for (const each of ancestorsOf(directory)) {
      const path = childPath(each, "package.json");
      if (this.view.layout.isFile(path)) yield [path, this.readJson(path)];
    }
  }
}

/** resolve-pkg-maps checks the values itself. Callers pass it a copy, since it needs a prototype. */
function isMap(value: unknown): value is PathConditionsMap {
  return isObject(value);
}

function targetsOf(
  config: Tsconfig | undefined,
  resolve: (conditions: string[]) => string[],
): string[] {
  const custom = stringsOf(optionOf(config, "customConditions"));
  const targets = CONDITIONS.flatMap((conditions) => {
    try {
      return resolve([...custom, ...conditions]);
    } catch (error) {
      // An error with a code says that the map does not have the specifier.
      if (error instanceof Error && "code" in error) return [];
      throw error;
    }
  });
  return [...new Set(targets)];
}
