import { baseName, childPath } from "./paths.ts";

/**
 * A label in its one full spelling, `//pkg:name` or `@repo//pkg:name`, so that two labels are the
 * same exactly when their strings are.
 */
export type Label = `${string}//${string}:${string}`;

export interface LabelParts {
  /** The repository's name with its at signs, such as `@npm`. Empty for the main repository. */
  readonly repository: string;
  readonly package: string;
  readonly name: string;
}

const SPELLING = /^(?:(@@?[\w.+~-]*)?\/\/([^:]*)(?::([^:]*))?|(@@?[\w.+~-]+)|(?::|(?!@))([^:]+))$/;
const BAD_PATH = /(^|\/)\.\.(\/|$)|\/\/|^\/|\/$|[\\\p{Cc}]/u;

export function makeLabel(pkg: string, name: string, repository = ""): Label {
  return `${repository}//${pkg}:${name}`;
}

/**
 * Reads a label as written in package `from`. `ownNames` are the names by which the main
 * repository can refer to itself. Gives `undefined` for text that is no label.
 */
export function parseLabel(
  text: string,
  from: string,
  ownNames: readonly string[] = [],
): Label | undefined {
  const match = SPELLING.exec(text);
  if (!match) return undefined;
  const [, prefix, path, target, bare, relative] = match;
  const repository = prefix ?? bare ?? "";
  const repositoryName = repository.replace(/^@+/, "");
  const pkg = relative === undefined ? (path ?? "") : from;
  const name = relative ?? target ?? (baseName(pkg) || repositoryName);
  if (name === "" || BAD_PATH.test(name) || BAD_PATH.test(pkg)) return undefined;
  const isMain = repositoryName === "" || ownNames.includes(repositoryName);
  return makeLabel(pkg, name, isMain ? "" : repository);
}

export function splitLabel(label: Label): LabelParts {
  const slashes = label.indexOf("//");
  const colon = label.indexOf(":", slashes);
  return {
    repository: label.slice(0, slashes),
    package: label.slice(slashes + 2, colon),
    name: label.slice(colon + 1),
  };
}

/** The shortest spelling for a BUILD file in `from`. Without `from`, it is valid in any package. */
export function shortLabel(label: Label, from?: string): string {
  const { repository, package: pkg, name } = splitLabel(label);
  if (repository === "" && pkg === from) return `:${name}`;
  if (pkg === "" && repository === `@${name}`) return repository;
  return name === baseName(pkg) ? `${repository}//${pkg}` : label;
}

/** Spells a path within a package as a label. A colon keeps `@env.ts` from naming a repository. */
export function spellFile(path: string): string {
  return path.startsWith("@") ? `:${path}` : path;
}

/** Where a file with this label lies, if the label is of the main repository. */
export function pathOfLabel(label: Label): string | undefined {
  const { repository, package: pkg, name } = splitLabel(label);
  return repository === "" ? childPath(pkg, name) : undefined;
}
