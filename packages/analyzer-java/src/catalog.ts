import { baseName, childPath, type Label, parentPath } from "@deplark/bazel";
import { type LanguageView, listedDeps, type Rule } from "@deplark/engine";
import type { JavaFacts } from "./imports.ts";
import { isAndroid, isProtoLibrary, LANGUAGE, readableSources } from "./kinds.ts";
import { packageOfDirectory, parentName, qualify, wildcardOf } from "./names.ts";
import { protoClasses } from "./proto-classes.ts";

/** Knows which classes the workspace has, and in which rules and files. */
export interface Catalog {
  /** The top-level classes of a Java rule, each with the file that it comes from. */
  readonly classesOf: (rule: Rule) => ReadonlyMap<string, string>;
  /** The classes of a rule, and each of their packages as `a.b.*`. */
  readonly provides: (rule: Rule) => string[];
  readonly isProvided: (name: string) => boolean;
  /** The top-level class of the workspace that a dotted name is, or lies in. */
  readonly findClass: (name: string) => string | undefined;
  /** The sources that declare a class. */
  readonly filesOf: (name: string) => string[];
  /** The targets that a rule lists, and those that they pass on. */
  readonly reachOf: (rule: Rule) => ReadonlySet<Label>;
  /** The listed deps that are one of the labels, or pass one on. */
  readonly depsBringing: (labels: readonly Label[], rule: Rule) => Label[];
  /** The file of a class that no rule provides, in the importer's tree of sources or in any other. */
  readonly looseFileOf: (name: string, importer: string) => string | undefined;
}

export function createCatalog(view: LanguageView<JavaFacts>): Catalog {
  const classesOf = view.remember((rule: Rule): ReadonlyMap<string, string> => {
    if (rule.kind.language !== LANGUAGE) return new Map();
    if (isProtoLibrary(rule)) return new Map(protoClasses(view, rule));
    const classes = new Map<string, string>();
    for (const { path, isOnDisk } of rule.sources) {
      if (!path.endsWith(".java")) continue;
      const facts = isOnDisk ? view.facts(path) : undefined;
      const pkg = facts?.package ?? packageOfDirectory(parentPath(path));
      // The name of a file says what it is meant to hold, if it is generated or has a fault.
      const isKnown = facts && !facts.problems?.length;
      const names = [...(facts?.classes ?? []), ...(isKnown ? [] : [baseName(path).slice(0, -5)])];
      for (const name of names) classes.set(qualify(pkg, name), path);
    }
    const { package: directory, attributes } = rule.target;
    if (isAndroid(rule) && attributes.resource_files != null) {
      const { custom_package: custom } = attributes;
      const pkg = typeof custom === "string" ? custom : packageOfDirectory(directory);
      classes.set(qualify(pkg, "R"), rule.label);
    }
    return classes;
  });

  function provides(rule: Rule): string[] {
    const classes = [...classesOf(rule).keys()];
    return [...classes, ...new Set(classes.map((name) => wildcardOf(parentName(name))))];
  }

  const isProvided = (name: string): boolean => view.providersOf(name).length > 0;

  const findClass = view.remember((name: string): string | undefined => {
    for (let outer = name; outer.includes("."); outer = parentName(outer)) {
      if (isProvided(outer)) return outer;
    }
    return isProvided(name) ? name : undefined;
  });

  function filesOf(name: string): string[] {
    const paths = view.providersOf(name).flatMap((rule) => classesOf(rule).get(name) ?? []);
    return paths.filter((path) => path.endsWith(".java") && view.layout.isFile(path));
  }

  const reachOf = view.remember((rule: Rule): ReadonlySet<Label> => {
    return new Set(listedDeps(view.layout, rule).flatMap((dep) => [...view.broughtBy(dep)]));
  });

  const depsOf = view.remember((rule: Rule) => listedDeps(view.layout, rule));

  function depsBringing(labels: readonly Label[], rule: Rule): Label[] {
    return depsOf(rule).filter((dep) => labels.some((label) => view.broughtBy(dep).has(label)));
  }

  /** The directory in which the packages of a source start, if its path follows its package. */
  function rootOf(path: string): string | undefined {
    const directory = parentPath(path);
    const suffix = view.facts(path)?.package.replaceAll(".", "/");
    if (!suffix || !`/${directory}`.endsWith(`/${suffix}`)) return undefined;
    return directory.slice(0, -suffix.length).replace(/\/$/, "");
  }

  const allRoots = view.summarize(
    "source roots",
    (rule) => [...new Set(readableSources(rule).flatMap((path) => rootOf(path) ?? []))],
    (roots) => [...new Set(roots)],
  );

  function fileBelow(roots: readonly string[], name: string): string | undefined {
    const relative = `${name.replaceAll(".", "/")}.java`;
    return roots.map((root) => childPath(root, relative)).find((path) => view.layout.isFile(path));
  }

  const fileInAnyRoot = view.remember((name: string) => fileBelow(allRoots(), name));

  function looseFileOf(name: string, importer: string): string | undefined {
    const root = importer.endsWith(".java") ? rootOf(importer) : undefined;
    const tested = root?.replace(/(?<=^|\/)(?:test(?=\/java$)|javatests$)/, (word) => {
      return word === "test" ? "main" : "java";
    });
    const roots = [root, tested].filter((each) => each !== undefined);
    return fileBelow(roots, name) ?? fileInAnyRoot(name);
  }

  return {
    classesOf,
    provides,
    isProvided,
    findClass,
    filesOf,
    reachOf,
    depsBringing,
    looseFileOf,
  };
}

/** The packages in which a source looks for a simple name, in the compiler's order. */
export function packagesInScope(facts: JavaFacts): string[] {
  const wildcards = facts.imports.filter(({ specifier }) => specifier.endsWith(".*"));
  return [facts.package, ...wildcards.map(({ specifier }) => parentName(specifier))];
}
