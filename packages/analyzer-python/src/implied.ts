import { ancestorsOf, childPath, parentPath, pathOfLabel } from "@deplark/bazel";
import {
  type ImpliedImport,
  labelsIn,
  type LanguageView,
  type Need,
  type Rule,
} from "@deplark/engine";
import type { PythonFacts } from "./imports.ts";
import { isLibrary, isTest } from "./kinds.ts";
import type { Listings } from "./listings.ts";
import type { Locator } from "./locate.ts";
import { ANCESTOR_CONFTEST } from "./settings.ts";

/** What a rule loads although no source imports it: its entry point, and for a test its `conftest.py`. */
export function impliedBy(
  view: LanguageView<PythonFacts>,
  locator: Locator,
  listings: Listings,
  rule: Rule,
): ImpliedImport[] {
  const { target } = rule;
  const { location } = target.call;
  const needing = (specifier: string, need: Need): ImpliedImport => {
    return { specifier, location, resolution: { kind: "resolved", needs: [need] } };
  };

  const modules = [target.attributes.main_module].filter((name) => typeof name === "string");
  const mains = labelsIn(view.layout, target, ["main"]).flatMap(
    (label) => pathOfLabel(label) ?? [],
  );
  const ownFiles = [...mains, ...rule.sources.map(({ path }) => path)];
  return [
    ...modules.map((specifier) => {
      const { resolution } = locator.locate(specifier, { rule, path: location.file });
      return { specifier, location, resolution };
    }),
    ...ownFiles.flatMap((path) => {
      const alternatives = listings.twinsOf(rule, path);
      return alternatives.length > 0 ? needing(path, { providers: [], alternatives }) : [];
    }),
    ...(isTest(rule) ? conftestsOf(view, rule) : []).map((file) => {
      const providers = view
        .ownersOf(file)
        .filter((owner) => isLibrary(owner) && !view.isHidden(owner.target, target.package))
        .map(({ label }) => label);
      return needing(file, { providers, file });
    }),
  ];
}

/**
 * pytest loads the `conftest.py` beside a test, and those of the directories above it. The latter do
 * not count for a test that starts itself without pytest, since one at the root is above every test.
 */
function conftestsOf(view: LanguageView<PythonFacts>, { target, sources, gaps }: Rule): string[] {
  const paths = sources
    .filter(({ path, isOnDisk }) => isOnDisk && path.endsWith(".py"))
    .map(({ path }) => path);
  const facts = paths.flatMap((path) => view.facts(path) ?? []);
  if (facts.some(({ usesConftest }) => !usesConftest)) return [];

  const { pytest_main: hasPytestMain, main_module: module } = target.attributes;
  const hasOwnConftest = paths.some((path) =>
    view.layout.isFile(childPath(parentPath(path), "conftest.py")),
  );
  const hasRunner = hasOwnConftest || gaps.length > 0 || hasPytestMain === true || module != null;
  const startsItself =
    !hasRunner &&
    facts.some(({ isProgram }) => isProgram) &&
    !facts.some(({ startsPytest }) => startsPytest);
  const includesAncestors = ANCESTOR_CONFTEST.get(view.settings(target.package)) ?? !startsItself;
  const directories = paths
    .filter((path) => view.layout.packageOf(path) === target.package)
    .flatMap((path) => (includesAncestors ? [...ancestorsOf(parentPath(path))] : parentPath(path)));
  return [...new Set(directories)]
    .map((directory) => childPath(directory, "conftest.py"))
    .filter((path) => view.layout.isFile(path));
}
