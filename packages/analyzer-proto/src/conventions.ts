import { baseName, childPath, parentPath } from "@deplark/bazel";
import type { Conventions, Home, LanguageView, Orphan, Rule } from "@deplark/engine";
import { readHeader } from "./header.ts";
import { configuredPrefixes, importName, prefixesOf } from "./prefixes.ts";
import { IMPORT_PREFIX, MODE, STRIP_IMPORT_PREFIX } from "./settings.ts";

/** The first release of protobuf that has `//bazel:proto_library.bzl`. */
const OWN_RULES_SINCE = 27;

const toIdentifier = (text: string): string => text.replace(/\W/g, "_").replace(/^_+|_+$/g, "");
const lastPartOf = (text: string): string => toIdentifier(text.split(/[;/\\.]/).at(-1) ?? "");
const stemOf = (path: string): string => baseName(path).replace(/\.[^.]*$/, "");

/** Rules are named as Gazelle names them, so that the two tools agree in one repository. */
export function conventions(view: LanguageView): Conventions {
  const headerOf = view.remember((path: string) => readHeader(view.readText(path) ?? ""));
  const filesIn = view.remember((directory: string): readonly string[] =>
    [...view.layout.entries(directory).keys()]
      .map((name) => childPath(directory, name))
      .filter((path) => path.endsWith(".proto") && view.layout.isFile(path)),
  );

  /** Without a module that has the rule, it is the native one. */
  const load = view.rememberOnce((): string | undefined => {
    const modules = view.layout.root.bazelDeps;
    const [protobuf, rules] = [modules.get("protobuf"), modules.get("rules_proto")];
    const isOld = parseInt(protobuf?.version ?? "") < OWN_RULES_SINCE;
    if (protobuf && !isOld) return `@${protobuf.repository}//bazel:proto_library.bzl`;
    return rules && `@${rules.repository}//proto:defs.bzl`;
  });

  const nameOfDirectory = view.remember((directory: string): string => {
    const files = filesIn(directory);
    const headers = files.map(headerOf);
    const [pkg = "", another] = new Set(headers.map((header) => header.package));
    if (another !== undefined) return "";
    const goPackage = headers.map(({ options }) => options.go_package).findLast(Boolean);
    if (goPackage) return lastPartOf(goPackage);
    return toIdentifier(pkg) || (files.length === 1 ? lastPartOf(stemOf(files[0] ?? "")) : "");
  });

  /** The last part of a file's key, unless another key of its directory ends the same way. */
  function nameOfGroup(path: string, keyOf: (path: string) => string): string {
    const key = keyOf(path);
    const short = lastPartOf(key);
    const keys = filesIn(parentPath(path)).map(keyOf);
    const isShared = keys.some((other) => other !== key && lastPartOf(other) === short);
    return isShared ? toIdentifier(key) : short;
  }

  function homeOf({ path, package: pkg, directoryName }: Orphan): Home | undefined {
    if (!path.endsWith(".proto")) return undefined;
    const settings = view.settings(pkg);
    const mode = MODE.get(view.settings(parentPath(path))) ?? "default";
    const packageOf = (file: string): string => headerOf(file).package;
    const name =
      mode === "default"
        ? nameOfDirectory(parentPath(path))
        : nameOfGroup(path, mode === "file" ? stemOf : packageOf);

    // Bazel refuses a file that does not lie below its rule's `strip_import_prefix`.
    const isBelow = importName(configuredPrefixes(view, pkg), path) !== undefined;
    const strip = isBelow && STRIP_IMPORT_PREFIX.get(settings);
    const add = IMPORT_PREFIX.get(settings);

    function fits(rule: Rule): boolean {
      const prefixes = prefixesOf(view, rule);
      if (mode === "file" || (prefixes && importName(prefixes, path) === undefined)) return false;
      return (
        mode === "default" ||
        rule.sources.some((each) => each.isOnDisk && packageOf(each.path) === packageOf(path))
      );
    }

    return {
      name: `${name || lastPartOf(directoryName) || "root"}_proto`,
      kind: "proto_library",
      load: load(),
      attribute: "srcs",
      attributes: {
        ...(strip && { strip_import_prefix: strip }),
        ...(add && { import_prefix: add }),
      },
      fits,
    };
  }

  return { homeOf };
}
