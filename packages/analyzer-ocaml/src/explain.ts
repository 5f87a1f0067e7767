import type { Label } from "@deplark/bazel";
import { type LanguageView, nearest, type Rule, type Unresolved } from "@deplark/engine";
import { type Catalog, moduleName, pathsOfModule, type Unit } from "./catalog.ts";

/**
 * Says why a name means no module. The name may be that of an opam package's module, unless it
 * looks meant for one of the rules that the importer lists.
 */
export function explainUnknown(
  view: LanguageView,
  catalog: Catalog,
  name: string,
  importer: Rule,
  listed: ReadonlySet<Label>,
): Unresolved {
  const pkg = importer.target.package;
  const input = pathsOfModule(pkg, name, [".mll", ".mly"]).find((path) => view.layout.isFile(path));
  if (input !== undefined) {
    const advice = "Add a rule that generates the source, and an ocaml_module that has it.";
    return { kind: "unresolved", reason: `no rule makes a module of ${input}`, advice };
  }

  const namespaces = catalog
    .named(name)
    .flatMap((unit) => catalog.namespacesOf(unit.rule).slice(0, 1))
    .filter((each) => !catalog.namespacesOf(importer).includes(each))
    .flatMap(catalog.unitsOf);
  const guessAmong = (outer: Unit | undefined, units: readonly Unit[]): string | undefined =>
    outer
      ? `${outer.name}.${name}`
      : nearest(
          name,
          units.map((unit) => unit.name),
        );
  const deps = [...listed].flatMap((label) => view.rule(label) ?? []).flatMap(catalog.unitsOf);
  const meant =
    deps.find((unit) => unit.name !== name && moduleName(unit.rule.target.name) === name)?.name ??
    guessAmong(
      namespaces.find(({ rule }) => listed.has(rule.label)),
      deps,
    );
  const guess = meant ?? guessAmong(namespaces[0], view.rulesIn(pkg).flatMap(catalog.unitsOf));
  // A module that is listed under this very name is a member of a namespace, and needs its prefix.
  const isMember = deps.some((unit) => unit.name === name);
  return {
    kind: "unresolved",
    reason: guess === undefined ? "no rule makes that module" : `did you mean "${guess}"?`,
    advice: `If it is in an opam package, run deplark findlib, or say which: # deplark:opam_module ${name} PACKAGE`,
    isOutside: meant === undefined && !isMember,
  };
}
