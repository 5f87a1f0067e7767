import { childPath, errorAt, parentPath, resolvePath, startOf } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { type JsonObject, type JsonReader, objectOf, stringsOf } from "./json-files.ts";
import type { Npm } from "./npm.ts";
import { packageNameOf } from "./package-names.ts";

/** A value of a tsconfig, with the directory of the file that gave it. */
interface Placed {
  readonly value: unknown;
  readonly directory: string;
}

/** A tsconfig with all that it extends. */
export interface Tsconfig {
  readonly path: string;
  /** The `compilerOptions`, and `files`, `include` and `exclude`. */
  readonly options: ReadonlyMap<string, Placed>;
  /** The files of the workspace that the tsconfig extends, however indirectly. */
  readonly bases: readonly string[];
  readonly references: readonly string[];
  /** The npm packages that the tsconfig extends. Their options are not known. */
  readonly packages: readonly string[];
  /** A file of the chain that is missing or broken. */
  readonly fault: string | undefined;
}

export function optionOf(config: Tsconfig | undefined, name: string): unknown {
  return config?.options.get(name)?.value;
}

/** The workspace paths that an option names. */
export function pathsOf(config: Tsconfig, name: string): string[] {
  const { value, directory = "" } = config.options.get(name) ?? {};
  return stringsOf(value).flatMap((path) => placePath(config, directory, path) ?? []);
}

export function placePath(config: Tsconfig, directory: string, path: string): string | undefined {
  const own = /^\$\{configDir\}(.*)$/s.exec(path)?.[1];
  return own === undefined
    ? resolvePath(directory, path)
    : resolvePath(parentPath(config.path), `.${own}`);
}

export class TsconfigReader {
  private readonly open = new Set<string>();

  constructor(
    private readonly view: LanguageView,
    private readonly readJson: JsonReader,
    private readonly npm: Npm,
  ) {}

  readonly read = this.view.remember((path: string): Tsconfig => {
    const json = this.readJson(path);
    return json ? this.build(path, json) : { ...this.build(path, {}), fault: path };
  });

  /** `path` is the file that holds the JSON. The tsconfig extends `parent` before those in its `extends`. */
  build(path: string, json: JsonObject, parent?: Tsconfig): Tsconfig {
    const directory = parentPath(path);
    const bases = parent ? [parent] : [];
    const packages: string[] = [];
    let fault: string | undefined;

    this.open.add(path);
    for (const specifier of stringsOf(json.extends)) {
      const isPackage = !/^[./]/.test(specifier);
      const base = this.findBase(directory, specifier);
      if (isPackage) packages.push(packageNameOf(specifier));
      if (base !== undefined && !this.open.has(base)) {
        bases.push(this.read(base));
      } else if (base !== undefined || !(isPackage || this.mayBeBuilt(directory, specifier))) {
        const reason = base === undefined ? "it does not exist" : "the files extend each other";
        const advice = "Correct the path. Until then, rules that use this file lose no dep.";
        this.view.report(
          errorAt(startOf(path), "tsconfig", `cannot extend "${specifier}": ${reason}`, advice),
        );
        fault = path;
      }
    }
    this.open.delete(path);

    const { files, include, exclude } = json;
    const own = Object.entries({ ...objectOf(json.compilerOptions), files, include, exclude })
      .filter(([, value]) => value !== undefined)
      .map(([name, value]): [string, Placed] => [name, { value, directory }]);
    return {
      path,
      options: new Map([...bases.flatMap(({ options }) => [...options]), ...own]),
      bases: bases.flatMap((base) => [base.path, ...base.bases]),
      references: [json.references]
        .flat()
        .flatMap((reference) => stringsOf(objectOf(reference).path))
        .flatMap((reference) => this.findFile(directory, reference) ?? []),
      packages: [...packages, ...bases.flatMap((base) => base.packages)],
      fault: fault ?? bases.find((base) => base.fault !== undefined)?.fault,
    };
  }

  private findBase(directory: string, specifier: string): string | undefined {
    if (/^[./]/.test(specifier)) return this.findFile(directory, specifier);
    const name = packageNameOf(specifier);
    const link = this.npm.linkOf(directory, name);
    return link === undefined ? undefined : this.findFile(link, `.${specifier.slice(name.length)}`);
  }

  private findFile(directory: string, relative: string): string | undefined {
    const path = resolvePath(directory, relative);
    if (path === undefined || path.includes("node_modules/")) return undefined;
    const candidates = [path, `${path}.json`, childPath(path, "tsconfig.json")];
    return candidates.find((each) => this.view.layout.isFile(each));
  }

  /** Whether a missing file may be installed or generated, so that its absence is no fault. */
  private mayBeBuilt(directory: string, relative: string): boolean {
    const path = resolvePath(directory, relative);
    if (path === undefined || /(?:^|\/)(?:node_modules\/|bazel-|\.\w)/.test(path)) return true;
    return this.view.exists(path) || this.view.exists(`${path}.json`);
  }
}
