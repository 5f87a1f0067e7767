import {
  entriesOfAttribute,
  type Label,
  type Layout,
  makeLabel,
  parentPath,
  pathOfLabel,
  type RepositoryCall,
  stringsOfAttribute,
} from "@deplark/bazel";

// Reads what MODULE.bazel and WORKSPACE say about the installation of npm packages.

/** The calls of some repository rules, and the tags of module extensions that have their names. */
function callsOf({ root }: Layout, kinds: readonly string[]): RepositoryCall[] {
  const tags = root.tags.map(({ name, attributes }) => ({ kind: name, attributes }));
  return [...tags, ...root.repositoryCalls].filter(({ kind }) => kinds.includes(kind));
}

/** For each directory whose `package.json` rules_nodejs installs, the repository that it fills. */
export function installedRepositories(layout: Layout): ReadonlyMap<string, string> {
  const entries = callsOf(layout, ["yarn_install", "npm_install"]).flatMap(
    ({ attributes: { name, package_json: manifest } }): [string, string][] => {
      const label = typeof manifest === "string" ? layout.parseLabel(manifest, "") : undefined;
      const path = label && pathOfLabel(label);
      return typeof name === "string" && path !== undefined ? [[parentPath(path), name]] : [];
    },
  );
  // Of two repositories for one manifest, the first is usually the general one.
  return new Map(entries.toReversed());
}

/** The links that rules_js makes for `public_hoist_packages`, whose keys may end in a version. */
export function hoistedLinks(layout: Layout): ReadonlySet<Label> {
  const links = callsOf(layout, ["npm_translate_lock"])
    .flatMap(({ attributes }) => entriesOfAttribute(attributes.public_hoist_packages))
    .flatMap(([key, directories]) => {
      if (typeof key !== "string") return [];
      const name = `node_modules/${key.replace(/(?<=.)@.*/, "")}`;
      return stringsOfAttribute(directories).map((directory) => makeLabel(directory, name));
    });
  return new Set(links);
}
