import { ancestorsOf, childPath, parentPath, pathOfLabel } from "@deplark/bazel";
import { type ImpliedImport, labelsIn, type LanguageView, type Resolution, type Rule, weakNeeds } from "@deplark/engine";
import type { PythonFacts } from "./imports.ts";
import { isLibrary, isTest } from "./kinds.ts";
import type { Locator } from "./locate.ts";
import { ANCESTOR_CONFTEST } from "./settings.ts";

/** What a rule loads although no source imports it: its entry point, and for a test its `conftest.py`. */
export function impliedBy(view: LanguageView<PythonFacts>, locator: Locator, rule: Rule): ImpliedImport[] {
  const { target } = rule;
  const { location } = target.call;
  const keeping = (specifier: string, resolution: Resolution): ImpliedImport => {
    return { specifier, location, resolution: { kind: "resolved", needs: weakNeeds(resolution) } };
  };

  const modules = [target.attributes.main_module].filter((name) => typeof name === "string");
  const importer = { rule, path: location.file };
  const mains = labelsIn(view.layout, target, ["main"]).flatMap((label) => pathOfLabel(label) ?? []);
  return [
    ...modules.map((specifier) => {
      return { specifier, location, resolution: locator.locate(specifier, importer).resolution };
    }),
    ...mains.map((file) => keeping(file, { kind: "unresolved", file })),
    ...(isTest(rule) ? conftestsOf(view, rule) : []).map((file): ImpliedImport => {
      const providers = view
        .ownersOf(file)
        .filter((owner) => isLibrary(owner) && !view.isHidden(owner.target, target.package))
        .map(({ label }) => label);
      return { specifier: file, location, resolution: { kind: "resolved", needs: [{ providers, file }] } };
    }),
  ];
}

/** pytest loads the `conftest.py` beside a test, and those of the directories above it. */
function conftestsOf(view: LanguageView<PythonFacts>, { target, sources }: Rule): string[] {
  const tests = sources.filter(({ path, isOnDisk }) => {
    return isOnDisk && path.endsWith(".py") && view.layout.packageOf(path) === target.package;
  });
  if (tests.some(({ path }) => view.facts(path)?.usesConftest === false)) return [];
  const includesAncestors = ANCESTOR_CONFTEST.get(view.settings(target.package)) ?? true;
  const directories = tests.flatMap(({ path }) => {
    return includesAncestors ? [...ancestorsOf(parentPath(path))] : parentPath(path);
  });
  return [...new Set(directories)]
    .map((directory) => childPath(directory, "conftest.py"))
    .filter((path) => view.layout.isFile(path));
}
