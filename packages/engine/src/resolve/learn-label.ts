import { type Label, lazy, memoize } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import type { Language } from "../workspace/language.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";
import { censusOf, countEach, type OutsideImport, type Witness } from "./census.ts";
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
  readonly companions: readonly Label[];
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
  const lesson = lessonFinder(workspace)(workspace.language(rule.kind.language))(specifier);
  return lesson && couldProvide(workspace, rule, lesson.label, specifier) ? lesson : undefined;
}

function couldProvide(workspace: Workspace, rule: Rule, label: Label, specifier: string): boolean {
  return opaqueProviders(workspace, rule, label, specifier).length > 0;
}

/** Each lesson is kept between runs, so an edit bears only on the rules whose lessons it changes. */
const lessonFinder = perWorkspace((workspace) =>
  memoize((language: Language) => {
    const census = censusOf(workspace)(language);
    const lessons = lazy(() => drawLessons(workspace, census.witnesses()));
    return workspace.keeper.share(`lesson of ${language.analyzer.name}`, (specifier) =>
      census.countOf(specifier) > LEAST_WITNESSES ? (lessons().get(specifier) ?? null) : null,
    );
  }),
);

/**
 * A label that a run adds is evidence for the next run, which might then add more. So the lessons
 * are drawn again from the workspace as they would leave it, until they stay the same.
 */
function drawLessons(workspace: Workspace, witnesses: readonly Witness[]): Map<string, Lesson> {
  let before = new Map<string, Label>();
  let labels = drawLabels(workspace, witnesses);
  const isSettled = (specifier: string): boolean => before.get(specifier) === labels.get(specifier);
  for (let round = 1; round < MOST_ROUNDS; round++) {
    if ([...before.keys(), ...labels.keys()].every(isSettled)) break;
    before = labels;
    labels = drawLabels(workspace, updated(witnesses, before));
  }

  const lessons = new Map<string, Lesson>();
  for (const [specifier, importers] of importersIn(witnesses)) {
    const label = labels.get(specifier);
    if (label === undefined || !isSettled(specifier)) continue;
    const teachers = importers.filter((each) => each.labels.includes(label));
    const companions = [...new Set(teachers.flatMap((each) => each.labels))];
    lessons.set(specifier, { label, teachers: teachers.length, companions });
  }
  return lessons;
}

/** The witnesses as they are once each has gained the labels of its imports. */
function updated(witnesses: readonly Witness[], labels: ReadonlyMap<string, Label>): Witness[] {
  return witnesses.map((witness) => {
    const gained = witness.imports
      .filter(({ isUnresolved }) => isUnresolved)
      .flatMap(({ specifier }) => labels.get(specifier) ?? []);
    const isBlank = witness.isBlank && gained.length === 0;
    return { ...witness, isBlank, labels: [...new Set([...witness.labels, ...gained])] };
  });
}

/** The label of each import, where one label fits the witnesses better than any other. */
function drawLabels(workspace: Workspace, witnesses: readonly Witness[]): Map<string, Label> {
  const listings = countEach(witnesses.flatMap((each) => each.labels));
  const labels = new Map<string, Label>();
  for (const [specifier, importers] of importersIn(witnesses)) {
    // The rule that asks is among the importers, and may be one of the blank ones.
    const others = importers.length - Math.max(importers.filter((each) => each.isBlank).length, 1);
    if (others < LEAST_WITNESSES) continue;
    const doubts = countEach(importers.flatMap(({ mismatches }) => mismatches));
    const isPossible = (label: Label): boolean =>
      importers.some((each) => {
        const rule = workspace.rule(each.rule);
        return rule && couldProvide(workspace, rule, label, specifier);
      });
    const [best, second] = [...countEach(importers.flatMap((each) => each.labels))]
      .flatMap(([label, listers]) => {
        const votes = listers - (doubts.get(label) ?? 0);
        const strangers = (listings.get(label) ?? 0) - listers;
        const isLikely =
          votes >= others * NEARLY_ALL &&
          strangers <= (witnesses.length - importers.length) * FEW &&
          isPossible(label);
        return isLikely ? { label, misses: strangers + importers.length - votes } : [];
      })
      .sort((a, b) => a.misses - b.misses);
    if (best && best.misses !== second?.misses) labels.set(specifier, best.label);
  }
  return labels;
}

/** A witness, as the importer of one specifier. */
type Importer = Pick<Witness, "rule" | "labels" | "isBlank"> & Pick<OutsideImport, "mismatches">;

function importersIn(witnesses: readonly Witness[]): Map<string, Importer[]> {
  const importers = new Map<string, Importer[]>();
  for (const { rule, labels, isBlank, imports } of witnesses) {
    for (const { specifier, mismatches } of imports) {
      const list = importers.get(specifier) ?? [];
      importers.set(specifier, list);
      list.push({ rule, labels, isBlank, mismatches });
    }
  }
  return importers;
}
