import { type Label, splitLabel, stringsOfAttribute, type Target } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import { keyOfCoordinates, targetName } from "./maven/coordinates.ts";

const TAG = "maven_coordinates=";

/** The attributes that a target of any kind has for other ends than to pass classes on. */
const NOT_PASSED_ON = /deps$|^(?:name|data|plugins|tools|tags|visibility)$/;

/** The Maven coordinates under which the workspace publishes a target. */
export function coordinatesOf({ attributes }: Target): string[] {
  const tags = stringsOfAttribute(attributes.tags).filter((tag) => tag.startsWith(TAG));
  const tagged = tags.map((tag) => tag.slice(TAG.length));
  return [...stringsOfAttribute(attributes.maven_coordinates), ...tagged];
}

/**
 * Finds the deps of a rule that hold copies of some libraries of the workspace: a shaded jar, or a
 * released one. A rule lists such a jar on purpose, and must not get the library beside it.
 */
export function createCopyFinder(
  view: LanguageView,
  catalog: Catalog,
): (libraries: readonly Label[], rule: Rule) => Label[] {
  /** The published rules, by the name that their artifact has as a target. */
  const published = view.summarize(
    "published rules",
    ({ label, target }) =>
      coordinatesOf(target).map((text) => ({ name: targetName(keyOfCoordinates(text)), label })),
    (rules) => rules,
  );

  /** The target that a label names, or that writes the file which it names. */
  function makerOf(label: Label): Target | undefined {
    const { repository, package: pkg, name } = splitLabel(label);
    const writes = (target: Target): boolean =>
      [`${target.name}_deploy.jar`, `lib${target.name}.jar`, `${target.name}.jar`]
        .concat(stringsOfAttribute(target.attributes.outs))
        .includes(name);
    if (repository !== "" || !name.endsWith(".jar")) return view.target(label);
    return view.target(label) ?? view.package(pkg)?.targets.find(writes);
  }

  function reachedFrom(start: Label, follows: (target: Target) => string[]): ReadonlySet<Label> {
    const labels = new Set([start]);
    for (const label of labels) {
      const target = makerOf(label);
      if (!target) continue;
      labels.add(target.label);
      for (const each of labelsIn(view.layout, target, follows(target))) labels.add(each);
    }
    return labels;
  }

  /** The targets whose classes may be packed into the jar of a dep. */
  const contentsOf = view.remember((dep: Label): ReadonlySet<Label> => {
    const release = dep.startsWith("@")
      ? published().find(({ name }) => name === splitLabel(dep).name)?.label
      : undefined;
    if (release) return reachedFrom(release, () => ["deps", "exports", "runtime_deps", "actual"]);
    return reachedFrom(dep, ({ label, attributes }) => {
      const kind = view.rule(label)?.kind;
      if (kind) return kind.base === "java_import" ? [...kind.srcs] : [];
      return Object.keys(attributes).filter((name) => !NOT_PASSED_ON.test(name));
    });
  });

  const repackersOf = view.remember((rule: Rule) =>
    [...catalog.reachOf(rule)].filter((dep) => contentsOf(dep).size > 1),
  );

  return (libraries, rule) =>
    repackersOf(rule).filter((dep) => libraries.some((each) => contentsOf(dep).has(each)));
}
