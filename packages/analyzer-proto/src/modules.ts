import { type Layout, parseStarlark, pathOfLabel, readStarlark } from "@deplark/bazel";

export interface BazelDep {
  /** The name by which the workspace knows the module. */
  readonly repository: string;
  readonly version: string | undefined;
}

/** By module. Nothing if `MODULE.bazel`, or a file that it includes, cannot be read. */
export function readBazelDeps(layout: Layout): ReadonlyMap<string, BazelDep> | undefined {
  const deps = new Map<string, BazelDep>();
  const paths = new Set(["MODULE.bazel"].filter((path) => layout.isFile(path)));

  for (const path of paths) {
    const file = parseStarlark(path, readStarlark(layout.tree, path));
    if (!file.ok) return undefined;
    const constants = new Map<string, string>();

    for (const statement of file.value.statements) {
      if (statement.kind === "assignment") {
        const { target, value } = statement;
        if (target.kind === "identifier" && value.kind === "string") {
          constants.set(target.name, value.value);
        }
      }
      const call = statement.kind === "expression" ? statement.expression : undefined;
      if (call?.kind !== "call" || call.callee.kind !== "identifier") continue;
      const given = new Map<string, string | undefined>();
      for (const argument of call.arguments) {
        const { value } = argument;
        const constant = value.kind === "identifier" ? constants.get(value.name) : undefined;
        const key = argument.kind === "keyword" ? argument.name.name : "label";
        given.set(key, value.kind === "string" ? value.value : constant);
      }

      if (call.callee.name === "include") {
        const label = layout.parseLabel(given.get("label") ?? "", "");
        const included = label && pathOfLabel(label);
        if (included) paths.add(included);
      }
      const name = given.get("name");
      // With `repo_name = None` the module is out of the workspace's sight.
      const isVisible = !given.has("repo_name") || given.get("repo_name") !== undefined;
      if (call.callee.name === "bazel_dep" && name && isVisible) {
        const repository = given.get("repo_name") || name;
        deps.set(name, { repository, version: given.get("version") });
      }
    }
  }
  return deps;
}
