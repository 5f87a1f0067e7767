import { ancestorsOf, childPath, shortLabel } from "@deplark/bazel";
import {
  type LanguageView,
  outsideDeps,
  parseJson,
  readSourceText,
  type Rule,
} from "@deplark/engine";
import { findNodeAtLocation } from "jsonc-parser";
import { type Importer, isLocked, LOCAL_RANGE, SECTIONS } from "./importers.ts";
import { installedRepositories } from "./installs.ts";
import { packageNamedBy, parseLink } from "./package-names.ts";

/** The form of the labels that rules_js gives to packages. */
export const LINKED_FORM = "//{importer}:node_modules/{package}";

/** A dep that names a package, as a template for `package_label`. */
interface FormUse {
  readonly form: string;
  /** The outermost directory above the rule whose `package.json` declares the package. */
  readonly importer: string;
}

/** Gives the form of each dep of a rule that names a declared package. */
export function formReader(view: LanguageView): (rule: Rule) => FormUse[] {
  const declaredIn = view.remember((directory: string) => declaredPackages(view, directory));
  const nameOf = view.remember(packageNamedBy);
  return (rule) =>
    outsideDeps(view, rule).flatMap((label) => {
      const name = nameOf(label);
      const importer = [...ancestorsOf(rule.target.package)].findLast((each) =>
        declaredIn(each).has(name),
      );
      if (importer === undefined) return [];
      if (parseLink(label)) return { form: LINKED_FORM, importer };
      const text = shortLabel(label);
      // `@zod` is short for `@zod//:zod`, and says nothing of other packages.
      if (!text.includes("//")) return [];
      return { form: `${text.slice(0, -name.length)}{package}`, importer };
    });
}

/**
 * Gives the forms that the labels of an importer's packages have when no setting names one, best
 * first. The list is empty if Bazel does not install the packages of that importer.
 */
export function formFinder(view: LanguageView): (importer: Importer) => readonly string[] {
  const { layout } = view;
  const repositories = view.rememberOnce(() => installedRepositories(layout));
  const habits = view.summarize("label forms", formReader(view), (uses) => ({
    everywhere: byFrequency(uses),
    byImporter: [...new Set(uses.map(({ importer }) => importer))].sort().map((importer) => {
      return { importer, forms: byFrequency(uses.filter((use) => use.importer === importer)) };
    }),
  }));

  const linksPackages = view.remember((directory: string): boolean => {
    const file = layout.buildFile(directory);
    const text = file === undefined ? undefined : readSourceText(layout.tree, file);
    return text?.ok === true && /^npm_link_all_packages\(/m.test(text.value);
  });

  return view.remember((importer: Importer): readonly string[] => {
    const { directory } = importer;
    const repository = repositories().get(directory);
    if (repository === undefined) {
      if (linksPackages(directory)) return [LINKED_FORM];
      const isBelowLinks = [...ancestorsOf(directory)].some(linksPackages);
      if (isBelowLinks) return layout.buildFile(directory) === undefined ? [] : [LINKED_FORM];
      if (repositories().size > 0 && !isLocked(importer)) return [];
    }
    const own = habits().byImporter.find((each) => each.importer === directory)?.forms ?? [];
    if (repository !== undefined) return [...own, `@${repository}//{package}`];
    const [usual = LINKED_FORM] = habits().everywhere;
    return isLocked(importer) || !usual.startsWith("@") ? [...own, LINKED_FORM] : own;
  });
}

function byFrequency(uses: readonly FormUse[]): string[] {
  const counts = new Map<string, number>();
  for (const { form } of uses) counts.set(form, (counts.get(form) ?? 0) + 1);
  return [...counts.keys()].sort().sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
}

/** The packages that the `package.json` of a directory gets from outside the repository. */
function declaredPackages({ layout }: LanguageView, directory: string): ReadonlySet<string> {
  const path = childPath(directory, "package.json");
  const text = layout.isFile(path) && readSourceText(layout.tree, path);
  const json = text && text.ok && parseJson(path, text.value);
  const manifest = json && json.ok && json.value;
  const entries = [...SECTIONS, "peerDependencies"].flatMap((section) => {
    return (manifest && findNodeAtLocation(manifest, [section])?.children) || [];
  });
  return new Set(
    entries.flatMap(({ children: [name, version] = [] }) =>
      LOCAL_RANGE.test(String(version?.value)) ? [] : [String(name?.value)],
    ),
  );
}
