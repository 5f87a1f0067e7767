import { childPath, isWithin, pathFrom, resolvePath } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import { IMPORT_PREFIX, STRIP_IMPORT_PREFIX } from "./settings.ts";

/** The files below the directory `strip` are imported as if they lay below `add`. */
export interface Prefixes {
  readonly strip: string;
  readonly add: string;
}

/** Bazel's default for `strip_import_prefix`, which strips nothing. */
const ROOT = "/";

/** A `strip_import_prefix` that starts with no slash is relative, so an empty one strips the package. */
function toPrefixes(pkg: string, strip: string, add: string): Prefixes {
  const base = strip.startsWith("/") ? "" : pkg;
  return {
    strip: resolvePath(base, strip.replace(/^\/+/, "")) ?? "",
    add: resolvePath("", add) ?? "",
  };
}

/** The prefixes that the directives give a package. */
export function configuredPrefixes(view: LanguageView, pkg: string): Prefixes {
  const settings = view.settings(pkg);
  const strip = STRIP_IMPORT_PREFIX.get(settings) || ROOT;
  return toPrefixes(pkg, strip, IMPORT_PREFIX.get(settings) ?? "");
}

/** The prefixes of a rule, or `undefined` if only Bazel can evaluate them. */
export function prefixesOf(view: LanguageView, { target }: Rule): Prefixes | undefined {
  const { strip_import_prefix: strip = null, import_prefix: add = null } = target.attributes;
  if (strip === null && add === null && target.kind !== "proto_library") {
    // A macro that is read as a rule may set the prefixes itself, so the directives stand in.
    return configuredPrefixes(view, target.package);
  }
  const [from, to] = [strip ?? ROOT, add ?? ""];
  if (typeof from !== "string" || typeof to !== "string") return undefined;
  return toPrefixes(target.package, from, to);
}

/** The name by which a file is imported. */
export function importName({ strip, add }: Prefixes, path: string): string | undefined {
  return isWithin(path, strip) ? childPath(add, pathFrom(strip, path)) : undefined;
}

/** The file that would be imported by a name. */
export function importedPath({ strip, add }: Prefixes, name: string): string | undefined {
  return importName({ strip: add, add: strip }, name);
}
