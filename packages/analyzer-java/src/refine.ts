import { childPath, parentPath } from "@deplark/bazel";
import {
  isTestOnly,
  type LanguageView,
  RESOLVE,
  type Rule,
  type SourceFile,
} from "@deplark/engine";
import { type Catalog, packagesInScope } from "./catalog.ts";
import type { Hierarchy } from "./hierarchy.ts";
import type { JavaFacts, JavaImport } from "./imports.ts";
import { LANGUAGE } from "./kinds.ts";
import type { Maven } from "./maven/artifacts.ts";
import { isAllCapitals, parentName, qualify, simpleName } from "./names.ts";
import { looksGenerated, originOf } from "./processors.ts";
import { EXTRA_IMPORTS } from "./settings.ts";

/** How most packages start. In a name that starts otherwise, the first word may be a variable. */
const DOMAIN = /^(?:com|org|net|io|dev|edu|javax|jakarta|androidx)\.[^.]+\./;

/**
 * Turns the names in the body of a source into imports of the classes that they mean. It drops those
 * that mean no class of another rule, such as `String`, so that no setting applies to them.
 */
export function createRefiner(
  view: LanguageView<JavaFacts>,
  catalog: Catalog,
  hierarchy: Hierarchy,
  maven: Maven,
): (source: SourceFile<JavaFacts>) => JavaFacts {
  const originOfName = view.remember((name: string) => originOf(view, catalog, name));

  /** Whether a class of the same package may be a mere namesake of what the source means. */
  function isDoubtful(name: string, { rule, path }: SourceFile<JavaFacts>): boolean {
    const isTest = ({ kind, target }: Rule): boolean => !!kind.isLeaf || isTestOnly(view, target);
    const isWithinReach = (owner: Rule): boolean => {
      // Unrelated programs all over a workspace share the package that has no name.
      if (!name.includes(".") && owner.target.package !== rule.target.package) return false;
      if (owner.kind.isLeaf) return false;
      return isTest(rule) || !isTest(owner) || owner.target.package === rule.target.package;
    };
    const owners = view.providersOf(name);
    if (owners.length > 0 && !owners.some(isWithinReach)) return true;
    return hierarchy.declarersOf(simpleName(name), path).length > 0;
  }

  return (source) => {
    const { rule, path, facts } = source;
    const directory = parentPath(path);
    const settings = view.settings(directory);
    const packages = packagesInScope(facts);
    const own = catalog.classesOf(rule);
    const isConfigured = (name: string): boolean =>
      RESOLVE.of(LANGUAGE, settings).some(({ specifier }) => specifier === name);
    const isKnown = (name: string): boolean => catalog.isProvided(name) || isConfigured(name);

    function refineSimple(imported: JavaImport): JavaImport[] {
      const { specifier, form, line, column } = imported;
      const names = packages.map((pkg) => qualify(pkg, specifier));
      const beside = childPath(directory, `${specifier}.java`);
      // A new file that no rule holds yet is a class of the package all the same.
      const isBeside = view.layout.isFile(beside) && view.facts(beside)?.package === facts.package;
      const name = isBeside ? names[0] : names.find(isKnown);
      if (name !== undefined) {
        if (own.has(name)) return [];
        const isOptional = imported.isOptional ?? isDoubtful(name, source);
        return [{ specifier: name, form, line, column, isOptional }];
      }
      const origin = names.map(originOfName).find((each) => each !== undefined);
      // `StringBuilder` is not made from a class `Builder`, so such a name only keeps a dep.
      if (!origin) return [];
      return [{ specifier: origin, form, line, column, isOptional: !looksGenerated(specifier) }];
    }

    function isQualifiedClass(name: string): boolean {
      const pkg = parentName(name);
      if (isKnown(name) || isConfigured(pkg) || maven.hasPackage(pkg, rule)) return true;
      if (isAllCapitals(simpleName(name))) return false;
      return DOMAIN.test(name) || originOfName(name) !== undefined;
    }

    const named = facts.imports.flatMap((imported) => {
      if (imported.form === "simple") return refineSimple(imported);
      return imported.form && !isQualifiedClass(imported.specifier) ? [] : imported;
    });
    const extra = EXTRA_IMPORTS.all(settings).flatMap(({ annotation, name }) => {
      const found = named.find(({ specifier }) => specifier === annotation);
      return found ? { specifier: name, line: found.line, column: found.column } : [];
    });
    // A class that is used shows which rule of a split package `import a.b.*` is for.
    const used = new Set(
      named
        .map(({ specifier }) => specifier)
        .filter(isClass)
        .map(parentName),
    );
    const isSettled = (specifier: string): boolean => {
      const pkg = parentName(specifier);
      return specifier.endsWith(".*") && used.has(pkg) && !maven.hasPackage(pkg, rule);
    };
    const imports = named.filter(({ specifier }) => !own.has(specifier) && !isSettled(specifier));
    return { ...facts, imports: [...imports, ...extra] };
  };

  function isClass(name: string): boolean {
    return !name.endsWith(".*") && catalog.isProvided(name);
  }
}
