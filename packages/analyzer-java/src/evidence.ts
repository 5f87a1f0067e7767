import { type Label, shortLabel } from "@deplark/bazel";
import { type LanguageView, type Resolver, type Rule, stringsAnywhere } from "@deplark/engine";
import { type Catalog, packagesInScope } from "./catalog.ts";
import type { Hierarchy } from "./hierarchy.ts";
import { type JavaFacts, namesIn } from "./imports.ts";
import { readableSources } from "./kinds.ts";
import { createLoadFinder, NAMING } from "./loaded-classes.ts";
import type { Maven } from "./maven/artifacts.ts";
import { isClassName, qualify, simpleName, topLevelName } from "./names.ts";
import { tokenize } from "./tokens.ts";

/** The files in which programs are told which classes to load. */
const CONFIGURATION = /\.(?:xml|properties|json|ya?ml|conf|cfg|ini|toml)$|(?:^|\/)META-INF\//;

/** Finds signs that a rule needs a dep of which its sources name no top-level class. */
export function createEvidenceFinder(
  view: LanguageView<JavaFacts>,
  catalog: Catalog,
  hierarchy: Hierarchy,
  maven: Maven,
): NonNullable<Resolver["evidenceFor"]> {
  const loadThrough = createLoadFinder(view, catalog, maven);
  const namesInFile = view.remember((path: string) => namesIn(view.readText(path) ?? ""));
  const tokensOf = (path: string): readonly string[] => tokenize(view.readText(path) ?? "").texts;

  /** Finds a class of the dep in the rule's attributes, or in the files that configure its program. */
  function configuredUse(labels: Label[], rule: Rule, data: readonly string[]): string | undefined {
    const isOfDep = (name: string): boolean =>
      [...view.providersOf(name), ...maven.artifactsWith(name, rule)].some(({ label }) => {
        return labels.includes(label);
      });
    for (const [attribute, value] of Object.entries(rule.target.attributes)) {
      const strings = NAMING.test(attribute) ? stringsAnywhere(value) : [];
      const name = strings.flatMap((text) => [text, ...namesIn(text)]).find(isOfDep);
      if (name) return `its ${attribute} names ${name}`;
    }
    for (const path of [...rule.assets, ...data]) {
      if (!CONFIGURATION.test(path) || !view.layout.isFile(path)) continue;
      // A service file is named after an interface.
      const name = [...namesIn(path.replace(/^.*\//, "")), ...namesInFile(path)].find(isOfDep);
      if (name) return `${path} names ${name}`;
    }
    return undefined;
  }

  /** Finds a nested class of one of the `files` that a source names through a subclass. */
  function inheritedUse(files: ReadonlySet<string>, path: string): string | undefined {
    const facts = view.facts(path);
    if (!facts) return undefined;
    const isInherited = (member: string, heir: string): boolean =>
      hierarchy.declarersOf(member, heir).some((file) => files.has(file));
    const simple = facts.imports.find(({ specifier, form }) => {
      return form === "simple" && isInherited(specifier, path);
    });
    if (simple) return simple.specifier;

    const full = facts.imports
      .map(({ specifier }) => specifier)
      .filter((each) => each.includes("."));
    const imported = new Map(full.map((name) => [simpleName(name), name]));
    const texts = tokensOf(path);
    return texts.find((member, index) => {
      const outer = texts[index - 2] ?? "";
      if (texts[index - 1] !== "." || !isClassName(member) || !isClassName(outer)) return false;
      const name = hierarchy.classNamed(imported.get(outer) ?? outer, facts);
      return (name === undefined ? [] : catalog.filesOf(name)).some((heir) => {
        return !hierarchy.membersOf(heir).has(member) && isInherited(member, heir);
      });
    });
  }

  /** Finds a use of a class whose name starts with a small letter, which the scan takes for a variable. */
  function unconventionalUse(classes: readonly string[], path: string): string | undefined {
    const odd = classes.filter((name) => !isClassName(simpleName(name)));
    const words = new Set(odd.length > 0 ? tokensOf(path) : []);
    return odd.map(simpleName).find((word) => words.has(word));
  }

  /** Finds an annotation of the workspace by which a program may look for a class of the file. */
  function markOf(path: string): string | undefined {
    const facts = path.endsWith(".java") && view.layout.isFile(path) ? view.facts(path) : undefined;
    const declarers = (facts?.imports ?? [])
      .flatMap(({ specifier }) => (facts && hierarchy.classNamed(specifier, facts)) ?? [])
      .flatMap(catalog.filesOf)
      .flatMap((file) => view.facts(file) ?? [])
      .filter(({ hasRuntimeAnnotation }) => hasRuntimeAnnotation);
    return facts?.annotations.find((name) =>
      declarers.some(({ classes, members }) => classes.includes(name) || members.includes(name)),
    );
  }

  /** Finds a class of another jar that a source extends, and that may inherit from the dep. */
  function outsideAncestor(dep: Label, rule: Rule, path: string): string | undefined {
    const names = hierarchy.lineageOf(path).flatMap((file) => {
      const facts = view.facts(file);
      return (facts?.supertypes ?? []).flatMap((name) => {
        if (!facts || name.includes(".")) return name;
        return packagesInScope(facts).map((pkg) => qualify(pkg, name));
      });
    });
    return names.find((name) => {
      const artifacts = maven.artifactsWith(topLevelName(name.split(".")), rule);
      return artifacts.some((artifact) => maven.dependsOn(artifact, dep, rule));
    });
  }

  return (dep, rule, { data }) => {
    const labels = [...view.broughtBy(dep)];
    const entries = labels.flatMap((label) => {
      const library = view.rule(label);
      return library ? [...catalog.classesOf(library)] : [];
    });
    const classes = entries.map(([name]) => name);
    const files = new Set(entries.map(([, path]) => path));
    // Without `main_class` or `test_class`, Bazel runs the class that has the rule's name.
    const entryPoint = classes.find((name) => simpleName(name) === rule.target.name);
    if (rule.kind.isLeaf && entryPoint) return `${shortLabel(rule.label)} runs ${entryPoint}`;

    for (const path of readableSources(rule)) {
      const member = inheritedUse(files, path);
      if (member) return `${path} uses its nested class ${member} by an inherited name`;
      const word = unconventionalUse(classes, path);
      if (word) return `${path} may mean its class ${word}`;
      const ancestor = labels.map((label) => outsideAncestor(label, rule, path)).find(Boolean);
      if (ancestor) return `${path} extends ${ancestor}, which may inherit a nested class from it`;
    }
    for (const path of files) {
      const mark = markOf(path);
      if (mark) return `${path} has @${mark}, which a program may scan for`;
    }
    return configuredUse(labels, rule, data) ?? loadThrough(dep, rule);
  };
}
