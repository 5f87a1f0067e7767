import type { Label } from "@deplark/bazel";
import type { AdditionFinder, LanguageView, Rule, Verdict } from "@deplark/engine";
import type { ImportGraph } from "../import-graph.ts";
import { isLibrary, isTest } from "../kinds.ts";
import type { Indexes } from "../locate.ts";
import { borrowerFinder } from "./borrowers.ts";
import { isStubs, isTestTool, reasonToLoad } from "./plugins.ts";

const STUBS: Verdict = { kind: "stays", reason: "it holds stubs for a type checker" };

const precaution = (reason: string): Verdict => ({ kind: "stays", reason, isPrecaution: true });

/** Decides whether a dep that no source imports may go. With `undefined`, the engine decides. */
export function removalRules(
  view: LanguageView,
  indexes: Indexes,
  graph: ImportGraph,
): (dep: Label, rule: Rule, additionsTo: AdditionFinder) => Verdict | undefined {
  const { outside, protos } = indexes;
  const borrowerOf = borrowerFinder(view, indexes, graph);

  function ofPackage(name: string, rule: Rule): Verdict | undefined {
    if (isStubs(name)) return STUBS;
    // A library may list a plugin for the tests that use it, but pytest itself only to import it.
    if (isTestTool(name) && (isTest(rule) || name !== "pytest")) {
      return { kind: "stays", reason: "a test runner loads it" };
    }
    const hosts = [...graph.reachOf(rule.label)].flatMap((label) => {
      return outside.packageOf(label, rule)?.name ?? [];
    });
    const reason = reasonToLoad(name, hosts);
    return reason === undefined ? undefined : precaution(reason);
  }

  function ofRule(dep: Rule): Verdict | undefined {
    if (dep.sources.every(({ path }) => path.endsWith(".pyi"))) return STUBS;
    return isLibrary(dep) ? undefined : precaution("it is a program, which the rule may start");
  }

  return (dep, rule, additionsTo) => {
    const provider = view.rule(dep);
    const name = outside.packageOf(dep, rule)?.name;
    const isKnown = name !== undefined || protos.madeBy(dep).length > 0;
    if (!isKnown && !provider?.sources.length) return undefined;
    const verdict = name === undefined ? provider && ofRule(provider) : ofPackage(name, rule);
    if (verdict) return verdict;
    const borrower = borrowerOf(dep, rule, additionsTo);
    if (borrower !== undefined) return precaution(borrower);
    return isKnown ? { kind: "removable" } : undefined;
  };
}
