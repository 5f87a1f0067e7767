import { baseName, type Label, makeLabel, memoize, splitLabel } from "@deplark/bazel";
import type { Need } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { isTestOnly, listedDeps } from "../workspace/attributes.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";
import { listOfLabels } from "./describe-unresolved.ts";

export type Choice = { readonly label: Label } | { readonly reason: string };

/** Picks the label to add for a need that no dep meets, or says why there is no one answer. */
export function chooseProvider(workspace: Workspace, importer: Rule, need: Need): Choice {
  const libraries = need.providers.filter((label) => !workspace.rule(label)?.kind.isLeaf);
  if (libraries.length === 0) {
    return { reason: `only ${listOfLabels(need.providers)} has it, and that is not a library` };
  }
  const from = importer.target.package;
  const named = libraries.map((label) => namedTargetOf(workspace, importer, label, need));
  const entrances = [...new Set(named.flatMap((label) => entrancesTo(workspace, label, from)))];
  const isVisible = entrances.length > 0;
  const shipped = narrow(isVisible ? entrances : [...new Set(named)], (labels) =>
    labels.filter((label) => !isOnlyForTests(workspace, label)),
  );
  // Habit may choose among the owners of one file, since each gives the same code. Among different
  // files of one name, a guess would change what the program means.
  const habits: readonly Preference[] = [
    (labels) => mostUsed(workspace, importer, labels),
    (labels) => labels.filter((label) => isNamedAfter(label, need.file ?? "")),
  ];
  const isSameCode = need.isRanked || need.file !== undefined;
  const candidates = isVisible && isSameCode ? habits.reduce(narrow, shipped) : shipped;
  const [label] = candidates;
  if (label !== undefined && (candidates.length === 1 || need.isRanked)) return { label };
  return {
    reason: `several targets provide it: ${listOfLabels(candidates)}. List one of them in deps`,
  };
}

type Preference = (labels: readonly Label[]) => readonly Label[];

function narrow(labels: readonly Label[], preference: Preference): readonly Label[] {
  const preferred = labels.length > 1 ? preference(labels) : labels;
  return preferred.length > 0 ? preferred : labels;
}

/**
 * The provider itself if the package `from` may depend on it. Otherwise, the visible targets beside
 * it that pass it on, as a public alias does for a private library.
 */
function entrancesTo(workspace: Workspace, label: Label, from: string): Label[] {
  const target = workspace.target(label);
  if (!target || !workspace.isHidden(target, from)) return [label];
  return (workspace.package(target.package)?.targets ?? [])
    .filter((each) => {
      const rule = workspace.ruleOf(each);
      return rule ? !rule.kind.isLeaf : each.kind === "alias";
    })
    .filter((each) => workspace.broughtBy(each.label).has(label) && !workspace.isHidden(each, from))
    .map((each) => each.label);
}

function isOnlyForTests(workspace: Workspace, label: Label): boolean {
  const target = workspace.target(label);
  return target !== undefined && isTestOnly(workspace, target);
}

/** The labels that the most rules of the importer's kind list. */
function mostUsed(workspace: Workspace, { kind }: Rule, labels: readonly Label[]): Label[] {
  const counts = listingCounts(workspace)(kind.language)(kind.base);
  const most = Math.max(...labels.map((label) => counts.get(label) ?? 0));
  return labels.filter((label) => (counts.get(label) ?? 0) === most);
}

const listingCounts = perWorkspace((workspace) =>
  memoize((language: string) =>
    memoize((base: string): ReadonlyMap<Label, number> => {
      const counts = new Map<Label, number>();
      for (const rule of workspace.language(language).allRules()) {
        if (rule.kind.base !== base) continue;
        for (const label of listedDeps(workspace.layout, rule)) {
          counts.set(label, (counts.get(label) ?? 0) + 1);
        }
      }
      return counts;
    }),
  ),
);

/** `:cart` and `:cart_lib` are named after the file `cart.x`, and `:cart_all` is not. */
function isNamedAfter(label: Label, file: string): boolean {
  const [stem = "", ending = ""] = baseName(file).toLowerCase().split(".");
  return [stem, `${stem}_lib`, `${stem}_${ending}`].includes(splitLabel(label).name.toLowerCase());
}

/** Of the targets that one macro makes, other rules depend on the one with the call's name. */
function namedTargetOf(workspace: Workspace, importer: Rule, label: Label, need: Need): Label {
  const target = workspace.target(label);
  const name = target?.call.name;
  if (!target || name === undefined || target.call === importer.target.call) return label;
  const named = makeLabel(target.package, name);
  if (workspace.rule(named)?.kind.isLeaf) return label;
  return need.providers.includes(named) || workspace.broughtBy(named).has(label) ? named : label;
}
