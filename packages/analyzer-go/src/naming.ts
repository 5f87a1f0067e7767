import { baseName, parentPath, type Target } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { isImportable } from "./kinds.ts";
import type { Naming } from "./settings.ts";

export const DEFAULT_LIBRARY = "go_default_library";

/** The name of a package's library: `yaml_v3` for `gopkg.in/yaml.v3`, and `money` for `x/money/v2`. */
export function libraryName(importPath: string, naming: Naming = "import"): string {
  if (naming === DEFAULT_LIBRARY) return DEFAULT_LIBRARY;
  if (!importPath.includes("/")) return importPath;
  const above = parentPath(importPath);
  const isVersion = /^v\d+$/.test(baseName(importPath)) && above.includes("/");
  return baseName(isVersion ? above : importPath).replaceAll(".", "_");
}

/** The usual name of a module's repository: `com_github_acme_money` for `github.com/acme/money`. */
export function repositoryName(modulePath: string): string {
  const [host = "", ...rest] = modulePath.toLowerCase().split("/");
  return [...host.split(".").reverse(), ...rest].join("_").replace(/\W/g, "_");
}

/**
 * Tells the workspace's convention as Gazelle does: from the root package, or else from the packages
 * right below it if those agree.
 */
export function detectNaming(view: LanguageView): Naming {
  function namingOf({ label, kind, name, attributes: { importpath } }: Target): Naming | undefined {
    if (kind !== "alias" && name === DEFAULT_LIBRARY) return DEFAULT_LIBRARY;
    const rule =
      typeof importpath === "string" && name === baseName(importpath) && view.rule(label);
    return rule && isImportable(rule) ? "import" : undefined;
  }
  const namingIn = (pkg: string): Naming[] =>
    (view.package(pkg)?.targets ?? []).flatMap((target) => namingOf(target) ?? []).slice(0, 1);

  const [root] = namingIn("");
  if (root) return root;
  const [first = "import", second] = new Set([...view.layout.entries("").keys()].flatMap(namingIn));
  return second ? "import" : first;
}
