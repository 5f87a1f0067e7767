import type { Label } from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { objectOf } from "../json-files.ts";
import { modulesOf } from "../module-names.ts";
import { optionOf, type Tsconfig } from "../tsconfig.ts";

const wordsIn = (text: string): string[] => text.split(/[/:.]|__/).filter((word) => word !== "");

/** Endings of files, which say nothing of the dep that a string means. */
const ENDING = /(?:\.d)?\.\w+$/;

/**
 * Sources have far more strings than imports, and resolving them all would double the time of a run.
 * The function that this returns tells whether a string shares a word with one of a rule's deps.
 */
export function mentionFilter(
  view: LanguageView,
  configsOf: (rule: Rule) => readonly Tsconfig[],
): (text: string, rule: Rule) => boolean {
  const wordsOfDep = view.remember((dep: Label): ReadonlySet<string> => {
    const names: string[] = [];
    const labels = new Set([dep]);
    for (const label of labels) {
      const [target, rule] = [view.target(label), view.rule(label)];
      const files = [...(rule?.sources.map(({ path }) => path) ?? []), ...(rule?.assets ?? [])];
      names.push(label, ...files.map((path) => path.replace(ENDING, "")));
      if (!target) continue;
      names.push(...modulesOf(target).map(({ name }) => name));
      const passedOn = rule?.sources.length
        ? rule.includes
        : labelsIn(view.layout, target, ["actual", "deps", "srcs"]);
      for (const next of passedOn) labels.add(next);
    }
    return new Set(names.flatMap(wordsIn));
  });

  const vocabularyOf = view.remember((rule: Rule): ReadonlySet<string> => {
    const aliases = configsOf(rule).flatMap((config) =>
      Object.keys(objectOf(optionOf(config, "paths"))),
    );
    const deps = labelsIn(view.layout, rule.target, rule.kind.deps);
    return new Set([...aliases.flatMap(wordsIn), ...deps.flatMap((dep) => [...wordsOfDep(dep)])]);
  });

  return (text, rule) =>
    /^#\w|^\.\.?\//.test(text) || wordsIn(text).some((word) => vocabularyOf(rule).has(word));
}
