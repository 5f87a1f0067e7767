import { type ExtensionTag, type Layout, pathOfLabel, stringsOfAttribute } from "@deplark/bazel";
import { DEFAULT_LIBRARY, repositoryName } from "../naming.ts";
import type { Naming } from "../settings.ts";
import type { ModuleGraph } from "./mod-files.ts";
import type { Module, OutsideModule } from "./module.ts";

/** Go modules that are published as Bazel modules under another name. `go_deps` prefers those. */
const BAZEL_MODULES: ReadonlyMap<string, string> = new Map([
  ["cel.dev/expr", "cel-spec"],
  ["github.com/bazel-contrib/bazel-gazelle", "gazelle"],
  ["github.com/bazel-contrib/rules_go", "rules_go"],
  ["github.com/bazelbuild/bazel-gazelle", "gazelle"],
  ["github.com/bazelbuild/remote-apis", "bazel_remote_apis"],
  ["github.com/bazelbuild/rules_go", "rules_go"],
  ["github.com/cloudflare/circl", "circl"],
  ["github.com/envoyproxy/protoc-gen-validate", "protoc-gen-validate"],
  ["github.com/google/go-jsonnet", "jsonnet_go"],
  ["github.com/grpc-ecosystem/grpc-gateway/v2", "grpc_ecosystem_grpc_gateway"],
]);

/** The modules for which `go_deps` has a built-in override with the older names. */
const OLDER_NAMES = [
  "github.com/authzed/cel-go",
  "github.com/google/cel-go",
  "github.com/google/go-jsonnet",
];

function tagsOf({ root }: Layout, name: string): ExtensionTag[] {
  const tags = root.usesBzlmod ? root.tags : [];
  return tags.filter((tag) => tag.extension === "go_deps" && tag.name === name);
}

/** The paths of the `go.mod` and `go.work` files that `go_deps.from_file` names. */
export function filesOfGoDeps(layout: Layout): string[] {
  return tagsOf(layout, "from_file")
    .flatMap(({ attributes }) =>
      [attributes.go_mod, attributes.go_work].flatMap(stringsOfAttribute),
    )
    .flatMap((text) => {
      const label = layout.parseLabel(text, "");
      return (label && pathOfLabel(label)) ?? [];
    });
}

/** Reads the convention from the directives with which Gazelle runs on another repository. */
export function namingIn(directives: readonly string[]): Naming | undefined {
  const isGiven = (naming: string): boolean =>
    directives.some(
      (each) => each.trim().split(/\s+/).join() === `gazelle:go_naming_convention,${naming}`,
    );
  return (["import", "import_alias", DEFAULT_LIBRARY] as const).find(isGiven);
}

/** The modules that `MODULE.bazel` brings in, given what the files of `go_deps` say. Best first. */
export function modulesOfBzlmod(layout: Layout, graphs: readonly ModuleGraph[]): Module[] {
  const { bazelDeps, usedRepositories, renamedRepositories, usesBzlmod } = layout.root;
  const overrideOf = (name: string, path: string) =>
    tagsOf(layout, name).find(({ attributes }) => attributes.path === path)?.attributes;
  const [defaults] = tagsOf(layout, "gazelle_default_attributes");

  function outside(path: string): OutsideModule {
    const { directives } = overrideOf("gazelle_override", path) ?? defaults?.attributes ?? {};
    const usual = OLDER_NAMES.includes(path) && !directives ? DEFAULT_LIBRARY : "import_alias";
    const naming = namingIn(stringsOfAttribute(directives)) ?? usual;
    const [name = repositoryName(path)] = stringsOfAttribute(
      overrideOf("module_override", path)?.repo_name,
    );
    const repository = renamedRepositories.get(name) ?? name;
    if (usedRepositories.has(repository)) return { path, repository, naming };
    const dep =
      bazelDeps.get(BAZEL_MODULES.get(path) ?? name) ??
      [...bazelDeps.values()].find((each) => each.repository === name);
    return { path, repository: dep?.repository ?? repository, naming, isUnlisted: !dep };
  }

  const required = [
    ...graphs.flatMap(({ requires }) => requires),
    ...tagsOf(layout, "module").flatMap(({ attributes }) => stringsOfAttribute(attributes.path)),
    ...[...BAZEL_MODULES].flatMap(([path, name]) =>
      usesBzlmod && bazelDeps.has(name) ? path : [],
    ),
  ].map(outside);
  return [
    ...graphs.flatMap(({ main }) => main),
    // `go_deps` makes a repository even of a module that a directory replaces.
    ...required.filter(({ isUnlisted }) => !isUnlisted),
    ...graphs.flatMap(({ replaced }) => replaced),
    ...required,
  ];
}
