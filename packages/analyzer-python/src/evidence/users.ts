import {
  baseName,
  isWithin,
  type Label,
  parentPath,
  pathOfLabel,
  shortLabel,
} from "@deplark/bazel";
import { type LanguageView, type Rule, weakNeeds } from "@deplark/engine";
import type { ImportGraph } from "../import-graph.ts";
import type { PythonFacts } from "../imports.ts";
import { isLibrary } from "../kinds.ts";
import { DISCOVERS } from "../loaders.ts";
import type { Indexes, Locator } from "../locate.ts";
import { namesInData } from "../mentions.ts";
import { providersOfImport } from "../resolve-import.ts";

const TEST_FILE = /^test.*\.py$|_test\.py$/;
const TEXT_FILE = /\.(?:ya?ml|json|toml|ini|cfg|conf|gin|txt|rst|md)$/;

/** A way in which a rule loads modules without an import. */
interface Loading {
  readonly clause: string;
  /** Whether the rule may load a target that it gets through the deps of `holder`. */
  mayLoad(label: Label, holder: Rule): boolean;
}

/** Each answer is a clause that follows "because". */
export interface RunTimeUsers {
  /** Finds a rule, this one or one above it, that may load at run time what only the dep brings. */
  above(dep: Label, rule: Rule): string | undefined;
  /** Finds one of the rule's data files that names a module of the dep. */
  inData(dep: Label, rule: Rule, paths: readonly string[]): string | undefined;
}

export function runTimeUsersOf(
  view: LanguageView<PythonFacts>,
  { listings }: Indexes,
  locator: Locator,
  graph: ImportGraph,
): RunTimeUsers {
  const directUsers = view.rememberOnce(() => {
    const users = new Map<Label, Rule[]>();
    for (const rule of view.allRules()) {
      const imported = graph.edgesOf(rule).flatMap(({ labels }) => labels);
      for (const label of new Set([...listings.deps(rule), ...imported])) {
        const found = users.get(label) ?? [];
        found.push(rule);
        users.set(label, found);
      }
    }
    return users;
  });

  function named(names: readonly string[], rule: Rule, path: string): Loading[] {
    return names.flatMap((specifier) => {
      const mention = { specifier, form: "mention", line: 1, column: 1 } as const;
      const needs = weakNeeds(providersOfImport(view, locator, mention, { rule, path }));
      const labels = needs.flatMap(({ alternatives = [] }) => alternatives);
      if (labels.length === 0 || labels.includes(rule.label)) return [];
      return { clause: `${path} names "${specifier}"`, mayLoad: (each) => labels.includes(each) };
    });
  }

  const namesIn = view.remember((path: string): readonly string[] =>
    TEXT_FILE.test(path) && view.layout.isFile(path) ? namesInData(view.readText(path) ?? "") : [],
  );

  const holdsTests = (label: Label): boolean =>
    view.rule(label)?.sources.some(({ path }) => TEST_FILE.test(baseName(path))) ?? false;

  /**
   * A program may load anything. A library may load what lies in the directory of its file or in a
   * package that the file names, through a rule that it lists or imports. Its users list the rest.
   */
  function mayCompute(rule: Rule, path: string): Loading["mayLoad"] {
    if (!isLibrary(rule)) return () => true;
    const names = view.facts(path)?.dottedNames ?? [];
    const stems = names.map((name) => `/${name.replaceAll(".", "/")}`);
    const isNear = (source: string): boolean =>
      isWithin(source, parentPath(path)) || stems.some((stem) => `/${source}`.includes(stem));
    return (label, holder) =>
      (listings.deps(rule).has(holder.label) || graph.reachOf(rule.label).has(holder.label)) &&
      (view.rule(label)?.sources.some((source) => isNear(source.path)) ?? false);
  }

  const loadingsOf = view.remember((rule: Rule): readonly Loading[] => [
    ...rule.sources.flatMap(({ path, isOnDisk }) => {
      const facts = isOnDisk && path.endsWith(".py") ? view.facts(path) : undefined;
      const notes = facts?.problems?.filter(({ severity }) => severity === "note") ?? [];
      const unknown = notes.map(({ message }): Loading => {
        return message === DISCOVERS
          ? { clause: `${path} discovers tests`, mayLoad: holdsTests }
          : { clause: `${path} computes the name of a module`, mayLoad: mayCompute(rule, path) };
      });
      return [...named(facts?.dottedNames ?? [], rule, path), ...unknown];
    }),
    ...listings
      .data(rule)
      .flatMap((label) => pathOfLabel(label) ?? [])
      .flatMap((path) => named(namesIn(path), rule, path)),
  ]);

  return {
    above(dep, rule) {
      const users = new Set([rule]);
      for (const user of users) {
        for (const next of directUsers().get(user.label) ?? []) users.add(next);
        if (loadingsOf(user).length === 0) continue;
        const lost = [...listings.closureOf(dep)].filter((label) => {
          return !listings.deps(user).has(label) && !graph.reachOf(user.label).has(label);
        });
        const found = loadingsOf(user).find((each) =>
          lost.some((label) => each.mayLoad(label, rule)),
        );
        if (found) return `${shortLabel(user.label)} may load a module through it: ${found.clause}`;
      }
      return undefined;
    },
    inData: (dep, rule, paths) =>
      paths
        .flatMap((path) => named(namesIn(path), rule, path))
        .find((each) => [...view.broughtBy(dep)].some((label) => each.mayLoad(label, rule)))
        ?.clause,
  };
}
