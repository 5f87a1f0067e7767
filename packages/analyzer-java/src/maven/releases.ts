import { type Label, splitLabel, stringsOfAttribute } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import type { Catalog } from "../catalog.ts";
import { keyOfCoordinates, targetName } from "./coordinates.ts";

const TAG = "maven_coordinates=";

/**
 * Finds the deps of a rule that are the released jars of some libraries of the workspace. A test of a
 * release lists such a jar on purpose, and must not get the sources beside it.
 */
export function createReleaseFinder(
  view: LanguageView,
  catalog: Catalog,
): (libraries: readonly Label[], rule: Rule) => Label[] {
  /** The rules that the workspace publishes, by the name that their artifact has as a target. */
  const published = view.rememberOnce((): ReadonlyMap<string, Label> => {
    const entries = view.allRules().flatMap(({ label, target: { attributes } }) => {
      const tags = stringsOfAttribute(attributes.tags).filter((tag) => tag.startsWith(TAG));
      return [...stringsOfAttribute(attributes.maven_coordinates), ...tags].map((text) => {
        return [targetName(keyOfCoordinates(text.replace(TAG, ""))), label] as const;
      });
    });
    return new Map(entries);
  });

  /** A published rule, and the targets that may be packed into its jar. */
  const contentsOf = view.remember((start: Label): ReadonlySet<Label> => {
    const labels = new Set([start]);
    for (const label of labels) {
      const target = view.target(label);
      const attributes = ["deps", "exports", "runtime_deps", "actual"];
      for (const each of target ? labelsIn(view.layout, target, attributes) : []) labels.add(each);
    }
    return labels;
  });

  const releasesListedBy = view.remember((rule: Rule) =>
    [...catalog.reachOf(rule)].flatMap((label) => {
      const source = label.startsWith("@") ? published().get(splitLabel(label).name) : undefined;
      return source ? { label, contents: contentsOf(source) } : [];
    }),
  );

  return (libraries, rule) =>
    releasesListedBy(rule)
      .filter(({ contents }) => libraries.some((library) => contents.has(library)))
      .map(({ label }) => label);
}
