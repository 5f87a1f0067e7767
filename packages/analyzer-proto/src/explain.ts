import { baseName, childPath, parentPath, shortLabel } from "@deplark/bazel";
import { type LanguageView, nearest, type Resolution } from "@deplark/engine";
import { knownImports } from "./known-imports.ts";
import { importName, prefixesOf } from "./prefixes.ts";

const stemOf = (name: string): string => baseName(name).replace(/\.proto$/, "");

/** Says why no rule provides an import, which could have meant any of the files at `paths`. */
export function explain(
  view: LanguageView,
  specifier: string,
  paths: readonly string[],
  importer: string,
): Resolution {
  const sibling = childPath(parentPath(importer), specifier);
  for (const path of [...paths, sibling].filter((each) => view.exists(each))) {
    const [owner] = view.ownersOf(path);
    if (!owner && path !== sibling) return view.needFile(path);
    const prefixes = owner && prefixesOf(view, owner);
    const name = prefixes && importName(prefixes, path);
    if (owner && name) {
      const reason = `${shortLabel(owner.label)} provides ${path} as "${name}"`;
      return { kind: "unresolved", reason };
    }
  }
  if (!knownImports().has(specifier)) return explainAbsent(view, specifier, paths);
  if (!view.layout.root.isModuleRead) {
    return { kind: "blocked", reason: "MODULE.bazel cannot be read" };
  }
  const reason = "MODULE.bazel has no bazel_dep on googleapis";
  return { kind: "unresolved", reason, isOutside: true };
}

/**
 * An import of a file that is nowhere points into the workspace if its directory holds other
 * `.proto` files. A name without a directory does so only if it looks like a misspelling.
 */
function explainAbsent(
  view: LanguageView,
  specifier: string,
  paths: readonly string[],
): Resolution {
  const directory = parentPath(specifier);
  const filesBeside = (path: string): string[] =>
    [...view.layout.entries(parentPath(path)).keys()].filter((name) => name.endsWith(".proto"));
  const neighbours = paths.flatMap(filesBeside);
  const known = [...knownImports().keys()].filter((name) => parentPath(name) === directory);
  const guess = nearest(stemOf(specifier), [...neighbours, ...known].map(stemOf));
  return {
    kind: "unresolved",
    reason: guess && `did you mean "${childPath(directory, guess)}.proto"?`,
    missingPath: paths.find((path) => filesBeside(path).length > 0) ?? paths[0],
    isOutside: guess === undefined && (directory === "" || neighbours.length === 0),
  };
}
