import type { LanguageView, Resolution } from "@deplark/engine";
import { MOST_PARTS, type PythonFacts, type PythonImport } from "./imports.ts";
import type { Importer, Locator } from "./locate.ts";

const MODULE_NAME = /^\.*[\p{L}_][\p{L}\p{N}_.]*$/u;

/**
 * Turns `from a import b, c` into imports of the modules that it loads: `a.b` if that is a module,
 * and `a` if `c` is a member of it. `from a import *` may also load the modules in the `__all__` of `a`.
 */
export function modulesImportedBy(
  view: LanguageView<PythonFacts>,
  locator: Locator,
  { names, ...imported }: PythonImport,
  importer: Importer,
): PythonImport[] {
  if (!names) return [imported];
  const { specifier: module } = imported;
  const { hasNoMembers, resolution } = locator.locate(module, importer);
  const below = (name: string): string =>
    module.endsWith(".") ? module + name : `${module}.${name}`;
  const specifiers = names.map((name) => {
    const full = below(name);
    // Python gives every module members such as `__path__`.
    const isMember = name === "*" || (hasNoMembers && /^__\w+__$/.test(name));
    return !isMember && (hasNoMembers || locator.locate(full, importer).isModule) ? full : module;
  });
  const starred = (names.includes("*") && resolution.kind === "resolved" ? resolution.needs : [])
    .flatMap(({ file }) => (file && view.layout.isFile(file) && view.facts(file)?.exported) || [])
    .map(below)
    .filter((full) => locator.locate(full, importer).isModule);
  return [
    ...[...new Set(specifiers)].map((specifier) => ({ ...imported, specifier })),
    ...starred.map((specifier) => ({ ...imported, specifier, isOptional: true })),
  ];
}

/** What provides an import, before the kinds and the visibility of the providers are weighed. */
export function providersOfImport(
  view: LanguageView,
  locator: Locator,
  { specifier, form }: PythonImport,
  importer: Importer,
): Resolution {
  if (form === "comment") {
    const label = view.layout.parseLabel(specifier, importer.rule.target.package);
    return { kind: "resolved", needs: [{ providers: label ? [label] : [] }] };
  }
  if (form !== "mention") return locator.locate(specifier, importer).resolution;

  // In `mock.patch("a.b.C.method")`, any number of the last parts may be members.
  const parts = MODULE_NAME.test(specifier) ? specifier.split(".", MOST_PARTS) : [];
  for (; parts.at(-1); parts.pop()) {
    const { resolution, hasNoMembers } = locator.locate(parts.join("."), importer);
    if (hasNoMembers) break;
    if (resolution.kind === "resolved") return resolution;
  }
  return { kind: "resolved", needs: [] };
}
