import { itemsOfAttribute, type Label } from "@deplark/bazel";
import type { Verdict } from "../contract/capabilities/removal-rules.ts";
import type { Rule } from "../contract/rule.ts";
import { labelsIn } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { additionFinder } from "./addition-finder.ts";

/** Decides whether deplark knows a dep well enough to remove it, given that no source imports it. */
export function mayRemove(workspace: Workspace, rule: Rule, dep: Label): Verdict {
  const { exports = [] } = rule.kind;
  if (labelsIn(workspace.layout, rule.target, exports).includes(dep)) {
    return { kind: "stays", reason: "the rule exports it" };
  }
  const language = workspace.language(rule.kind.language);
  let along: Label | undefined;
  let isProvider = false;
  for (const label of workspace.broughtBy(dep)) {
    const isAlias =
      workspace.target(label)?.kind === "alias" || isBarrel(workspace, language.rule(label));
    const verdict = language.resolver().mayRemove?.(label, rule, additionFinder(workspace));
    if (isAlias && !verdict) continue;
    const reason = verdict ? undefined : reasonToStay(workspace, rule, label);
    if (reason !== undefined) return { kind: "stays", reason };
    if (verdict?.kind === "stays") return verdict;
    along ??= verdict?.along;
    isProvider = true;
  }
  return isProvider ? { kind: "removable", along } : { kind: "stays", reason: NO_PROVIDER };
}

/**
 * Whether a library has no sources and only gathers other targets of the workspace. Such a library
 * is removable if all its deps are. One that gathers outside packages does not count, since it
 * often exists for packages that a tool loads by name.
 */
function isBarrel(workspace: Workspace, rule: Rule | undefined): boolean {
  if (!rule) return false;
  const { sources, gaps, includes, assets, kind, target } = rule;
  const deps = kind.deps.flatMap((name) => itemsOfAttribute(target.attributes[name]));
  return (
    sources.length + gaps.length + includes.length + assets.length === 0 &&
    target.attributes.data == null &&
    deps.length > 0 &&
    deps.every(({ text }) => {
      const label = text && workspace.layout.parseLabel(text, target.package);
      return label && workspace.target(label);
    })
  );
}

const NO_PROVIDER = "deplark does not know it as a provider in this language";

function reasonToStay(workspace: Workspace, importer: Rule, label: Label): string | undefined {
  const language = workspace.language(importer.kind.language);
  const rule = language.rule(label);
  if (!rule || !workspace.isReached(rule.target.package)) return NO_PROVIDER;
  const sources = rule.sources.filter(({ path }) => language.reads(path));
  if (rule.gaps.length > 0 || sources.some(({ isOnDisk }) => !isOnDisk)) {
    return "not all of what it provides is known";
  }
  if (sources.length + rule.includes.length === 0) return "it has no sources in this language";
  for (const { path } of sources) {
    const facts = language.facts(path);
    if (!facts || facts.problems?.some(({ severity }) => severity === "error")) {
      return `its source ${path} could not be read`;
    }
    if (facts.isAmbient) return `its source ${path} has an effect without being imported`;
  }
  return undefined;
}
