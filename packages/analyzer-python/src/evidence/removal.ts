import { type Label, shortLabel, splitLabel } from "@deplark/bazel";
import type { AdditionFinder, LanguageView, Rule, Verdict } from "@deplark/engine";
import { compiledBy } from "../extensions.ts";
import type { ImportGraph } from "../import-graph.ts";
import type { PythonFacts } from "../imports.ts";
import { isLibrary, isTest } from "../kinds.ts";
import type { Indexes } from "../locate.ts";
import { borrowerFinder } from "./borrowers.ts";
import { isStubs, isTestTool, reasonToLoad } from "./plugins.ts";
import type { RunTimeUsers } from "./users.ts";

const STUBS: Verdict = { kind: "stays", reason: "it holds stubs for a type checker" };
const GATHERED: Verdict = {
  kind: "stays",
  reason: "the rule's sources have no code, so its deps are its purpose",
};

const precaution = (reason: string): Verdict => ({ kind: "stays", reason, isPrecaution: true });

/** Decides whether a dep that no source imports may go. With `undefined`, the engine decides. */
export function removalRules(
  view: LanguageView<PythonFacts>,
  indexes: Indexes,
  graph: ImportGraph,
  users: RunTimeUsers,
): (dep: Label, rule: Rule, additionsTo: AdditionFinder) => Verdict | undefined {
  const { outside, protos } = indexes;
  const borrowerOf = borrowerFinder(view, indexes, graph);

  function ofPackage(name: string, rule: Rule): Verdict | undefined {
    if (isStubs(name)) return STUBS;
    // A library may list a plugin for the tests that use it, but pytest itself only to import it.
    if (isTestTool(name) && (isTest(rule) || name !== "pytest")) {
      return { kind: "stays", reason: "a test runner loads it" };
    }
    const reach = [...graph.reachOf(rule.label)];
    const hosts = reach.flatMap((label) => outside.packageOf(label, rule)?.name ?? []);
    const reason = reasonToLoad(name, hosts);
    if (reason !== undefined) return precaution(reason);
    const unseen = reach.find((label) => hasUnseenImports(label, rule));
    return unseen && precaution(`the rule uses ${shortLabel(unseen)}, which may import it`);
  }

  /**
   * A wheel declares the packages that it needs. An extension module does not, and a library of
   * another Bazel repository often leaves them to its users, since it cannot name their hub.
   */
  function hasUnseenImports(label: Label, rule: Rule): boolean {
    const target = view.target(label);
    if (target) return compiledBy(view, target).length > 0;
    const { repository } = splitLabel(label);
    return (
      !["", "@rules_python", "@bazel_tools"].includes(repository) && !outside.packageOf(label, rule)
    );
  }

  const hasNoCode = ({ sources }: Rule): boolean =>
    sources.every(({ path, isOnDisk }) => isOnDisk && view.facts(path)?.hasCode === false);

  function ofRule(dep: Rule): Verdict | undefined {
    if (dep.sources.every(({ path }) => path.endsWith(".pyi"))) return STUBS;
    return isLibrary(dep) ? undefined : precaution("it is a program, which the rule may start");
  }

  return (dep, rule, additionsTo) => {
    const provider = view.rule(dep);
    const name = outside.packageOf(dep, rule)?.name;
    const isKnown = name !== undefined || protos.madeBy(dep).length > 0;
    if (!isKnown && !provider?.sources.length) return undefined;
    if (hasNoCode(rule)) return GATHERED;
    const verdict = name === undefined ? provider && ofRule(provider) : ofPackage(name, rule);
    if (verdict) return verdict;
    const borrower = borrowerOf(dep, rule, additionsTo) ?? users.above(dep, rule);
    if (borrower !== undefined) return precaution(borrower);
    return isKnown ? { kind: "removable" } : undefined;
  };
}
