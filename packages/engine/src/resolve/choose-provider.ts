import { baseName, type Label, makeLabel, memoize, splitLabel } from "@deplark/bazel";
import type { Need } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { isTestOnly, listedDeps } from "../workspace/attributes.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";
import { listOfLabels } from "./describe-unresolved.ts";
import { importsOfRule } from "./resolve-imports.ts";

export type Choice = { readonly label: Label } | { readonly reason: string };

/** Picks the label to add for a need that no dep meets, or says why there is no one answer. */
export function chooseProvider(workspace: Workspace, importer: Rule, need: Need): Choice {
  if (need.providers.every((label) => workspace.rule(label)?.kind.isLeaf)) {
    return { reason: `only ${listOfLabels(need.providers)} has it, and that is not a library` };
  }
  // The next run would break a tie by what this one adds, so this one does the same.
  const candidates = candidatesFor(workspace, importer, need, (labels) =>
    mostOf(labels, prospectiveCounts(workspace)(importer.kind.language)(importer.kind.base)),
  );
  const [label] = candidates;
  if (label !== undefined && candidates.length === 1) return { label };
  return {
    reason: `several targets provide it: ${listOfLabels(candidates)}. List one of them in deps`,
  };
}

function candidatesFor(
  workspace: Workspace,
  importer: Rule,
  need: Need,
  ...lastResorts: readonly Preference[]
): readonly Label[] {
  const { language, base } = importer.kind;
  const libraries = need.providers.filter((label) => !workspace.rule(label)?.kind.isLeaf);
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
    (labels) => mostOf(labels, listingCounts(workspace)(language)(base)),
    (labels) => labels.filter((label) => isNamedAfter(label, need.file ?? "")),
    ...(need.isRanked ? [] : lastResorts),
  ];
  const isSameCode = need.isRanked || need.file !== undefined;
  const candidates = isVisible && isSameCode ? habits.reduce(narrow, shipped) : shipped;
  return need.isRanked ? candidates.slice(0, 1) : candidates;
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

function mostOf(labels: readonly Label[], counts: ReadonlyMap<Label, number>): Label[] {
  const most = Math.max(...labels.map((label) => counts.get(label) ?? 0));
  return labels.filter((label) => (counts.get(label) ?? 0) === most);
}

/** For each language and kind, counts the rules that have each label among `labelsOf`. */
function counter(labelsOf: (workspace: Workspace, rule: Rule) => Iterable<Label>) {
  return perWorkspace((workspace) =>
    memoize((language: string) =>
      memoize((base: string): ReadonlyMap<Label, number> => {
        const counts = new Map<Label, number>();
        for (const rule of workspace.language(language).allRules()) {
          if (rule.kind.base !== base) continue;
          for (const label of labelsOf(workspace, rule)) {
            counts.set(label, (counts.get(label) ?? 0) + 1);
          }
        }
        return counts;
      }),
    ),
  );
}

const listingCounts = counter(({ layout }, rule) => listedDeps(layout, rule));

/** Counts the labels that rules list or are about to gain. This reads every source of the kind. */
const prospectiveCounts = counter((workspace, rule) => {
  const listed = listedDeps(workspace.layout, rule);
  const gained = importsOfRule(workspace.language(rule.kind.language), rule)
    .flatMap(({ resolution }) => (resolution.kind === "resolved" ? resolution.needs : []))
    .filter((need) => ![rule.label, ...listed].some((dep) => workspace.satisfies(dep, need)))
    .map((need) => candidatesFor(workspace, rule, need))
    .filter((candidates) => candidates.length === 1);
  return new Set([...listed, ...gained.flat()]);
});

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
