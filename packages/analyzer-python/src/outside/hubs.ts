import { parentPath, pathOfLabel, type RepositoryCall, stringsOfAttribute } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { packagesIn } from "./lock-files.ts";
import { normalize } from "./names.ts";

/** A repository that holds a target for each locked package, such as `@pypi`. */
export interface Hub {
  readonly name: string;
  /** Each package by its normalized name, with its name as the lock file has it. */
  readonly packages: ReadonlyMap<string, string>;
  /** The directories of its lock files. */
  readonly directories: readonly string[];
  /** False if the hub is too old to have targets such as `@pypi//numpy`. */
  readonly hasAliases: boolean;
}

const REPOSITORY_RULES = ["pip_parse", "pip_install", "pip_repository"];
const LOCK_ATTRIBUTE = /^(?:requirements(?:_\w+)?|uv_lock|lock|src)$/;

/** From version 0.27, rules_python gives every hub a target for each package. */
const OLD_RULES =
  /rules_python[-/](?:releases\/download\/|archive\/(?:refs\/tags\/)?)?0\.(?:1?\d|2[0-6])\./;

function hasOldRules(calls: readonly RepositoryCall[]): boolean {
  const { attributes = {} } = calls.find((call) => call.attributes.name === "rules_python") ?? {};
  return [attributes.url, attributes.urls]
    .flatMap(stringsOfAttribute)
    .some((url) => OLD_RULES.test(url));
}

/** The hubs that `MODULE.bazel` and `WORKSPACE` declare. One may have a lock file for each platform. */
export function readHubs(view: LanguageView): Hub[] {
  const { tags, repositoryCalls, usedRepositories, renamedRepositories } = view.layout.root;
  const declarations = new Map<string, RepositoryCall["attributes"][]>();
  const declare = (name: string, attributes: RepositoryCall["attributes"]): void => {
    declarations.set(name, [...(declarations.get(name) ?? []), attributes]);
  };
  for (const { extension, attributes } of tags) {
    const name = attributes.hub_name;
    if (!["pip", "uv"].includes(extension) || typeof name !== "string") continue;
    const apparent = renamedRepositories.get(name) ?? name;
    if (usedRepositories.has(apparent)) declare(apparent, attributes);
  }
  for (const { kind, attributes } of repositoryCalls) {
    const { name } = attributes;
    if (REPOSITORY_RULES.includes(kind) && typeof name === "string") declare(name, attributes);
  }

  return [...declarations].map(([name, all]) => {
    const paths = all
      .flatMap((attributes) => Object.entries(attributes))
      .flatMap(([key, value]) => (LOCK_ATTRIBUTE.test(key) ? stringsOfAttribute(value) : []))
      .flatMap((text) => view.layout.parseLabel(text, "") ?? [])
      .flatMap((label) => pathOfLabel(label) ?? []);
    const names = [...new Set(paths)].flatMap((path) => packagesIn(view, path));
    const packages = new Map(names.map((each) => [normalize(each), each]));
    const hasAliases = usedRepositories.has(name) || !hasOldRules(repositoryCalls);
    return { name, packages, directories: paths.map(parentPath), hasAliases };
  });
}
