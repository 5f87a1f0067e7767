import { MODULE_NAME } from "@deplark/analyzer-ocaml";
import { parentPath } from "@deplark/bazel";
import { type Resolution, resolveImports, type Workspace } from "@deplark/engine";

/** `possible` is a name that may as well be a submodule of something that is open. */
export type Certainty = "certain" | "possible";

/** The modules that the OCaml rules of a workspace use and that nothing is known to provide. */
export function unknownModules(workspace: Workspace): Map<string, Certainty> {
  const language = workspace.language("ocaml");
  const resolver = language.resolver();
  const unknown = new Map<string, Certainty>();

  function note(specifier: string, directory: string, resolution: Resolution): void {
    const isOverridden = language.overrides(workspace.settings(directory))(specifier);
    if (resolution.kind === "resolved" || isOverridden || !MODULE_NAME.test(specifier)) return;
    if (resolution.kind === "blocked") unknown.set(specifier, unknown.get(specifier) ?? "possible");
    else if (resolution.file === undefined) unknown.set(specifier, "certain");
  }

  for (const rule of language.allRules()) {
    for (const { specifier, resolution } of resolver.impliedBy?.(rule) ?? []) {
      note(specifier, rule.target.package, resolution);
    }
    for (const { path, isOnDisk } of rule.sources) {
      for (const { site, resolution } of isOnDisk ? resolveImports(language, rule, path) : []) {
        note(site.specifier, parentPath(path), resolution);
      }
    }
  }
  return unknown;
}
