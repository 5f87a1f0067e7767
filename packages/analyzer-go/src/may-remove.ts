import { type Label, shortLabel } from "@deplark/bazel";
import {
  labelsIn,
  type RemovalRules,
  type Resolution,
  type Rule,
  type Verdict,
} from "@deplark/engine";
import type { Outside } from "./outside.ts";
import type { Project } from "./project.ts";
import type { Protos } from "./protos.ts";

const stays = (reason: string): Verdict => ({ kind: "stays", reason });

/** Go loads nothing without an import, so a dep may go once deplark knows which package it is. */
export function removalRules(
  { view, libraries }: Project,
  outside: Outside,
  protos: Protos,
  resolve: (importPath: string, rule: Rule) => Resolution,
): RemovalRules["mayRemove"] {
  const distantEmbedders = view.summarize(
    "embedders in other packages",
    (rule) =>
      libraries
        .partsOf(rule)
        .filter(({ target }) => target.package !== rule.target.package)
        .map(({ label }) => ({ part: label, embedder: rule.label })),
    (pairs) => pairs,
  );

  /** A rule and what it embeds share their deps, so one may rely on a dep that the other lists. */
  const partnersOf = (rule: Rule): Rule[] =>
    [
      ...libraries.partsOf(rule).filter(({ kind }) => kind.base === "go_source"),
      ...view
        .rulesIn(rule.target.package)
        .filter((other) => libraries.partsOf(other).includes(rule)),
      ...distantEmbedders()
        .filter(({ part }) => part === rule.label)
        .flatMap(({ embedder }) => view.rule(embedder) ?? []),
    ].filter((other) => other !== rule);

  /** A target of an unknown kind beside the rule, such as a test macro, whose imports are not read. */
  const unknownEmbedderOf = ({ label, target }: Rule): Label | undefined =>
    view
      .package(target.package)
      ?.targets.find(
        (other) =>
          !view.rule(other.label) &&
          other.call !== target.call &&
          other.attributes.srcs != null &&
          labelsIn(view.layout, other, ["embed"]).includes(label),
      )?.label;

  function mayImport(rule: Rule, dep: Label): boolean {
    const sources = rule.sources.filter(({ path }) => path.endsWith(".go"));
    return (
      rule.gaps.length > 0 ||
      sources.some(({ path, isOnDisk }) => {
        const facts = isOnDisk ? view.facts(path) : undefined;
        if (!facts || facts.problems) return true;
        return facts.imports.some(({ specifier }) => {
          const found = resolve(specifier, rule);
          const needs = found.kind === "resolved" ? found.needs : [];
          return needs.some(({ providers, alternatives = [] }) =>
            [...providers, ...alternatives].includes(dep),
          );
        });
      })
    );
  }

  return (dep, rule, additionsTo) => {
    if (rule.includes.includes(dep)) return stays("the rule embeds it");
    if (view.target(dep)?.kind === "alias") return undefined;
    const isKnown = dep.startsWith("@")
      ? outside.isPackage(dep, rule.target.package)
      : libraries.importPathsAt(dep).length > 0 || view.rule(dep)?.kind.base === "go_source";
    if (!isKnown) return stays("deplark cannot tell which Go package it provides");
    if (rule.kind.schemas && !protos.isUnrelated(dep, rule)) {
      return stays("the generated code may import it");
    }
    const partner =
      partnersOf(rule).find(
        (other) =>
          !labelsIn(view.layout, other.target, other.kind.deps).includes(dep) &&
          mayImport(other, dep) &&
          !additionsTo(other).includes(dep),
      )?.label ?? unknownEmbedderOf(rule);
    return partner
      ? stays(`${shortLabel(partner)} shares the rule's deps through embed, and may import it`)
      : { kind: "removable" };
  };
}
