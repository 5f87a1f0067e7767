import { type Label, shortLabel } from "@deplark/bazel";
import { closure, labelsIn, type LanguageView, type Rule, stringsAnywhere } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { type JavaFacts, namesIn, readMentions } from "./imports.ts";
import { readableSources } from "./kinds.ts";
import type { Maven } from "./maven/artifacts.ts";
import { simpleName } from "./names.ts";
import { labelsOf } from "./needs.ts";

/** The attributes in which a string may be the name of a class. */
export const NAMING =
  /_class(?:es)?$|^(?:jvm_flags|args|javacopts|env|deploy_manifest_lines|runner)$/;

/** A class that a rule names without importing it, and reaches only through deps that may go. */
interface Load {
  readonly loader: Label;
  readonly owners: readonly Label[];
  readonly reason: string;
}

/** Finds a class that the rule, or one above it, loads by name and may reach only through a dep. */
export function createLoadFinder(
  view: LanguageView<JavaFacts>,
  catalog: Catalog,
  maven: Maven,
): (dep: Label, rule: Rule) => string | undefined {
  function listedIn(label: Label, attributes: readonly string[]): Label[] {
    const target = view.target(label);
    return target ? labelsIn(view.layout, target, attributes) : [];
  }

  const edgesOf = view.remember((label: Label) => [
    ...view.broughtBy(label),
    ...listedIn(label, ["deps", "runtime_deps", "exports"]),
  ]);
  const classPathOf = view.remember((label: Label) => closure([label], edgesOf));

  /** What a rule has at run time, whichever unused deps go. Its own deps stay if it names their classes. */
  function lastingPathOf(rule: Rule): ReadonlySet<Label> {
    const isLinked = (label: Label): boolean => !view.target(label)?.attributes.neverlink;
    const lastingEdgesOf = (label: Label): Label[] =>
      listedIn(label, ["runtime_deps", "exports", "actual"]).filter(isLinked);
    const listed = [...catalog.reachOf(rule)].filter(isLinked);
    return new Set([...closure([rule.label], lastingEdgesOf), ...listed]);
  }

  /** Without `main_class` or `test_class`, Bazel runs the class that has the rule's name. */
  function defaultClassesOf(rule: Rule): string[] {
    const { name, attributes } = rule.target;
    if (!rule.kind.isLeaf || attributes.main_class || attributes.test_class) return [];
    const namesakesIn = (label: Label): string[] => {
      const owner = view.rule(label);
      const classes = owner ? [...catalog.classesOf(owner).keys()] : [];
      return classes.filter((each) => simpleName(each) === name.replace(/^.*\//, ""));
    };
    if (namesakesIn(rule.label).length > 0) return [];
    return [...classPathOf(rule.label)].flatMap(namesakesIn);
  }

  /** The classes that a rule names outside its imports, each with a clause that says where. */
  function namedBy(rule: Rule): Map<string, string> {
    const loader = shortLabel(rule.label);
    const names = new Map(defaultClassesOf(rule).map((name) => [name, `${loader} runs ${name}`]));
    for (const [attribute, value] of Object.entries(rule.target.attributes)) {
      const strings = NAMING.test(attribute) ? stringsAnywhere(value) : [];
      for (const name of strings.flatMap((text) => [text, ...namesIn(text)])) {
        names.set(name, `the ${attribute} of ${loader} names ${name}`);
      }
    }
    for (const path of readableSources(rule)) {
      for (const { specifier } of readMentions(path, view.readText(path) ?? "")) {
        names.set(specifier, `${path}, of ${loader}, names ${specifier}`);
      }
    }
    return names;
  }

  function loadsOf(rule: Rule): Load[] {
    const loads = [...namedBy(rule)].flatMap(([name, reason]) => {
      if (name.endsWith(".*")) return [];
      const owners = labelsOf([...view.providersOf(name), ...maven.artifactsWith(name, rule)]);
      return owners.length > 0 ? { loader: rule.label, owners, reason } : [];
    });
    if (loads.length === 0) return [];
    const lasting = lastingPathOf(rule);
    return loads.filter(({ owners }) => !owners.some((owner) => lasting.has(owner)));
  }

  const allLoads = view.summarize("classes loaded by name", loadsOf, (loads) => loads);

  return (dep, rule) =>
    allLoads().find(
      ({ loader, owners }) =>
        owners.some((owner) => classPathOf(dep).has(owner)) && classPathOf(loader).has(rule.label),
    )?.reason;
}
