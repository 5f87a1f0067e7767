import { type Label, memoize } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";
import { type Census, censusOf, type Witness } from "./census.ts";
import { opaqueProviders } from "./opaque-deps.ts";

/** Fewer rules than this, besides the one that asks, may agree by chance. */
const LEAST_WITNESSES = 3;

/** The share of the other rules with the import that must list the label. */
const NEARLY_ALL = 0.9;

/** The share of the rules without the import that may list it, as they would a test framework. */
const FEW = 0.2;

/** Lessons settle in two or three rounds. Those that still change after this many are dropped. */
const MOST_ROUNDS = 8;

/** What the workspace's rules show about one import. */
export interface Lesson {
  readonly label: Label;
  /** The number of rules that have the import and list the label. */
  readonly teachers: number;
  /** The labels that those rules list beside it, and that are thus no substitute for it. */
  readonly companions: ReadonlySet<Label>;
}

/**
 * Finds the label of another repository that provides an import, from the rules that have the
 * same import. If ten rules import `zlib.h`, nine of them list `@zlib`, and few other rules do,
 * then `@zlib` provides it.
 */
export function learnLabel(
  workspace: Workspace,
  rule: Rule,
  specifier: string,
): Lesson | undefined {
  const census = censusOf(workspace)(workspace.language(rule.kind.language));
  if (census.countOf(specifier) <= LEAST_WITNESSES) return undefined;
  const lesson = lessonsOf(workspace)(census).get(specifier);
  return lesson && couldProvide(workspace, rule, lesson.label, specifier) ? lesson : undefined;
}

function couldProvide(workspace: Workspace, rule: Rule, label: Label, specifier: string): boolean {
  return opaqueProviders(workspace, rule, label, specifier).length > 0;
}

/**
 * A label that a run adds is evidence for the next run, which might then add more. So the lessons
 * are drawn again from the workspace as they would leave it, until they stay the same.
 */
const lessonsOf = perWorkspace((workspace) =>
  memoize((census: Census): ReadonlyMap<string, Lesson> => {
    const witnesses = census.witnesses();
    let before = new Map<string, Label>();
    let labels = drawLabels(workspace, witnesses);
    const isSettled = (specifier: string): boolean =>
      before.get(specifier) === labels.get(specifier);
    for (let round = 1; round < MOST_ROUNDS; round++) {
      if ([...before.keys(), ...labels.keys()].every(isSettled)) break;
      before = labels;
      labels = drawLabels(workspace, updated(witnesses, before));
    }

    const importers = importersIn(witnesses);
    const lessons = new Map<string, Lesson>();
    for (const [specifier, label] of labels) {
      if (!isSettled(specifier)) continue;
      const teachers = importers.get(specifier)?.filter((each) => each.labels.has(label)) ?? [];
      const companions = new Set(teachers.flatMap((each) => [...each.labels]));
      lessons.set(specifier, { label, teachers: teachers.length, companions });
    }
    return lessons;
  }),
);

/** The witnesses as they are once each has gained the labels of its imports. */
function updated(witnesses: readonly Witness[], labels: ReadonlyMap<string, Label>): Witness[] {
  return witnesses.map((witness) => {
    const gained = witness.unresolved.flatMap((specifier) => labels.get(specifier) ?? []);
    return { ...witness, labels: new Set([...witness.labels, ...gained]) };
  });
}

/** The label of each import, where one label fits the witnesses better than any other. */
function drawLabels(workspace: Workspace, witnesses: readonly Witness[]): Map<string, Label> {
  const listings = countLabels(witnesses);
  const labels = new Map<string, Label>();
  for (const [specifier, importers] of importersIn(witnesses)) {
    const others = importers.length - 1;
    if (others < LEAST_WITNESSES) continue;
    const [best, second] = [...countLabels(importers)]
      .filter(([, listers]) => listers >= others * NEARLY_ALL)
      .flatMap(([label, listers]) => {
        const doubters = importers.filter(({ imports }) => imports.get(specifier)?.includes(label));
        const votes = listers - doubters.length;
        const strangers = (listings.get(label) ?? 0) - listers;
        const isLikely =
          votes >= others * NEARLY_ALL &&
          strangers <= (witnesses.length - importers.length) * FEW &&
          importers.some(({ rule }) => couldProvide(workspace, rule, label, specifier));
        return isLikely ? { label, misses: strangers + importers.length - votes } : [];
      })
      .sort((a, b) => a.misses - b.misses);
    if (best && best.misses !== second?.misses) labels.set(specifier, best.label);
  }
  return labels;
}

function importersIn(witnesses: readonly Witness[]): Map<string, Witness[]> {
  const importers = new Map<string, Witness[]>();
  for (const witness of witnesses) {
    for (const specifier of witness.imports.keys()) {
      const list = importers.get(specifier) ?? [];
      importers.set(specifier, list);
      list.push(witness);
    }
  }
  return importers;
}

function countLabels(witnesses: readonly Witness[]): Map<Label, number> {
  const counts = new Map<Label, number>();
  for (const { labels } of witnesses) {
    for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return counts;
}
