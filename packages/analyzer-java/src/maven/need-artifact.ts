import { type Label, splitLabel } from "@deplark/bazel";
import type { LanguageView, Resolution, Rule } from "@deplark/engine";
import type { Catalog } from "../catalog.ts";
import { isProtoLibrary } from "../kinds.ts";
import { parentName } from "../names.ts";
import { labelsOf, metBy, needing } from "../needs.ts";
import { opaqueDepsOf, resembles } from "../opaque.ts";
import { isInPlatform, isInTestRunner } from "../platform.ts";
import type { Ranker } from "../rank.ts";
import type { Maven } from "./artifacts.ts";
import { chooseArtifacts } from "./choose-artifacts.ts";
import { targetName } from "./coordinates.ts";

/** Resolves a class to a Maven artifact. The result is `undefined` if none has its package. */
export function createArtifactResolver(
  view: LanguageView,
  catalog: Catalog,
  maven: Maven,
  rank: Ranker,
): (name: string, rule: Rule) => Resolution | undefined {
  /** The outside deps of each `java_test` that has any. */
  const jarsOfTests = view.summarize(
    "jars of tests",
    (rule) =>
      rule.kind.base === "java_test"
        ? [[...catalog.reachOf(rule)].filter((dep) => dep.startsWith("@"))]
        : [],
    (tests) => tests.filter((jars) => jars.length > 0),
  );

  /** Whether the workspace's tests list a jar that the runner brings anyway, or have no habit yet. */
  const testsList = view.remember((label: Label): boolean => {
    const tests = jarsOfTests();
    return tests.filter((jars) => jars.includes(label)).length * 2 >= tests.length;
  });

  return (name, rule) => {
    const all = maven.artifactsWith(name, rule);
    if (all.length === 0) return undefined;
    const pkg = parentName(name);
    const alternatives = [...labelsOf(all), ...all.flatMap((each) => maven.bundlesOf(each, rule))];
    // The rule may have the same library by another way, such as a jar in the workspace.
    const likely = opaqueDepsOf(view, catalog, maven, rule).filter((label) => {
      const dep = view.rule(label);
      if (dep && isProtoLibrary(dep)) return false;
      if (maven.isArtifact(label)) return splitLabel(label).name.startsWith(targetName(pkg));
      return resembles(label, pkg) || all.some((each) => resembles(label, each.name));
    });
    const isListed = alternatives.some((label) => catalog.reachOf(rule).has(label));
    const isLeftToRunner =
      !isListed && isInTestRunner(name, rule) && !all.some(({ label }) => testsList(label));
    if (isInPlatform(name, rule) || isLeftToRunner) return metBy(alternatives);
    if (likely.length > 0 && !isListed) return metBy([...likely, ...alternatives]);

    const choice = chooseArtifacts(view, all, name, rule, catalog.reachOf(rule));
    if ("reason" in choice) {
      return isListed ? metBy(alternatives) : { kind: "unresolved", isOutside: true, ...choice };
    }
    const providers = isListed
      ? catalog.depsBringing(alternatives, rule)
      : rank(labelsOf(choice), rule);
    return needing({ providers, alternatives, isRanked: true, callArgument: choice[0]?.call });
  };
}
