import type { Diagnostic, Label, Layout, Package, Target } from "@deplark/bazel";
import type { Settings } from "../settings/settings.ts";
import type { Schema } from "./capabilities/schemas.ts";
import type { Facts } from "./facts.ts";
import type { Resolution } from "./resolution.ts";
import type { Rule } from "./rule.ts";

/** The workspace as one language sees it. Each part is read when it is first asked for. */
export interface LanguageView<Read extends Facts = Facts>
  extends TargetView, RuleIndex, FileView<Read>, Memory {
  settings(directory: string): Settings;
  /** The schemas that a target of another language holds or passes on, for a rule that generates code. */
  schemasOf(label: Label): readonly Schema[];
  /** The labels that a dep stands for: itself, what it is an alias of, and what it re-exports. */
  broughtBy(label: Label): ReadonlySet<Label>;
  /** The targets of every kind. This evaluates every package. */
  allTargets(): readonly Target[];
  /**
   * What the settings of a directory say about an import. The engine asks for each import itself. A
   * language asks for other names that cover it, such as the module `a` for an import of `a.b`.
   */
  overrideOf(specifier: string, directory: string): Resolution | undefined;
  /**
   * Adds a diagnostic to the plan. The code `configuration` stops the run before anything is
   * written. Of the diagnostics that are given the same `cause`, only the first is added.
   */
  report(diagnostic: Diagnostic, cause?: string): void;
}

/** What the BUILD files declare. */
export interface TargetView {
  readonly layout: Layout;
  package(path: string): Package | undefined;
  /** A target of any kind. */
  target(label: Label): Target | undefined;
  /** A rule. A language's view has only the rules of that language. */
  rule(label: Label): Rule | undefined;
  /** Whether Bazel is sure to refuse a dep on `target` from the package `from`. */
  isHidden(target: Target, from: string): boolean;
}

/** Finds the rules of one language. */
export interface RuleIndex {
  rulesIn(pkg: string): readonly Rule[];
  /** The rules that hold a file, generated or not, among those of the file's own package. */
  ownersOf(path: string): readonly Rule[];
  /** Resolves an import of a file to the rules that own it, or says why no rule does. */
  needFile(path: string): Resolution;
  /**
   * The rules whose `provides` has this name, in every language of the namespace. This evaluates
   * every package.
   */
  providersOf(name: string): readonly Rule[];
  /**
   * Resolves a name as the language that the namespace is named after would, or else to the rules
   * that provide it. The source at `path` imports the name.
   */
  needName(name: string, rule: Rule, path: string): Resolution;
  /** This evaluates every package, so prefer a narrower question where there is one. */
  allRules(): readonly Rule[];
}

export interface FileView<Read extends Facts> {
  /** Whether a file is on disk, or a target of its package generates it. */
  exists(path: string): boolean;
  /** What `read` found in a source, or `undefined` if the file cannot be read. */
  facts(path: string): Read | undefined;
  /** The text of a file such as a lock file. A file that cannot be read is reported. */
  readText(path: string): string | undefined;
}

/**
 * An analyzer keeps no table of answers itself, and the linter holds it to that. The engine thus
 * sees every answer that two rules share, and decides how long each one lives.
 */
export interface Memory {
  /** Wraps a function so that it runs once for each key. */
  remember<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value;
  /** Wraps a function so that it runs once. */
  rememberOnce<Value>(compute: () => Value): () => Value;
  /**
   * Remembers something about all the rules of the language. Unlike an answer that uses `allRules`, it
   * is kept between runs: after an edit to one BUILD file, only that package's items are found again.
   * Items and summary must survive JSON, and each `name` may be used once.
   */
  summarize<Item, Summary>(
    name: string,
    itemsOf: (rule: Rule) => readonly Item[],
    combine: (items: Item[]) => Summary,
  ): () => Summary;
}
