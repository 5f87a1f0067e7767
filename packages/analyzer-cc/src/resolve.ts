import type { AdditionFinder, LanguageView, Resolver, Rule } from "@deplark/engine";
import { HeaderFinder } from "./find-header.ts";
import type { CcFacts } from "./imports.ts";
import { OutsideLabels } from "./outside.ts";
import { Removals } from "./removal/removals.ts";
import { Targets } from "./targets.ts";
import { Usage } from "./usage.ts";

export function createResolver(view: LanguageView<CcFacts>): Resolver<CcFacts> {
  const targets = new Targets(view);
  const outside = new OutsideLabels(view);
  const finder = new HeaderFinder(view, targets, outside);
  const usage = new Usage(view, targets, finder);
  const removals = view.remember(
    (additionsTo: AdditionFinder) => new Removals(view, targets, usage, outside, additionsTo),
  );

  /** Rules that include a header see only `deps`. A library that has no other list keeps to that one. */
  function attributesFor(rule: Rule, path: string): string[] | undefined {
    if (rule.target.attributes.implementation_deps == null) return undefined;
    return usage.exposedBy(rule).has(path) ? ["deps"] : ["implementation_deps", "deps"];
  }

  return {
    provides: (rule) => [...targets.headersOf(rule).keys()],
    refine({ rule, path, facts }) {
      const attributes = attributesFor(rule, path);
      const isOptional = usage.conditionalFilesOf(rule).has(path);
      if (!attributes && !isOptional) return facts;
      const changes = { ...(attributes && { attributes }), ...(isOptional && { isOptional }) };
      return { ...facts, imports: facts.imports.map((each) => ({ ...each, ...changes })) };
    },
    resolve: (include, { rule, path }) => finder.resolve(include, rule, path),
    mayRemove: (dep, rule, additionsTo) => removals(additionsTo).verdictOn(dep, rule),
  };
}
