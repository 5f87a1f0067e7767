import type { Target } from "@deplark/bazel";
import type { Facts } from "../facts.ts";
import type { Rule } from "../rule.ts";
import type { LanguageView } from "../view.ts";
import type { Drafts, Site } from "./drafts.ts";

/** For a language whose rules `--generate` can write. */
export interface Generation<Read extends Facts> {
  conventions(view: LanguageView<Read>): Conventions;
}

/** Says how a language divides its sources among rules. */
export interface Conventions {
  /** Globs for the workspace paths of tests, unless the settings name others. */
  readonly testPatterns?: readonly string[];
  /** The names of directories that hold the tests of the one above, and so get no package. */
  readonly testDirectories?: readonly string[];
  /** Whether a file that is not code is a source all the same, of a rule that imports it. */
  isData?(path: string): boolean;
  /** The path without its ending, if an ending can have more than one dot. */
  stemOf?(path: string): string;
  /** Whether a file's ending is one that the compiler writes. */
  isCompilerOutput?(path: string): boolean;
  /** Says what rule a file belongs in, or nothing if it should be left alone. */
  homeOf?(orphan: Orphan): Home | undefined;
  /**
   * In place of `homeOf`, for a language whose rules follow from a directory as a whole. It is called
   * once the other languages have their new rules, so a draft can build on those.
   */
  draftsFor?(site: Site): Drafts;
  /** The files of a rule that the language does not read, and that leave it when they are deleted. */
  otherFilesOf?(rule: Rule): readonly string[];
}

/** A source that no target holds. */
export interface Orphan {
  readonly path: string;
  /** The package that its rule will be in, which may not exist yet. */
  readonly package: string;
  /** The last name of the directory that the rule is for, or the workspace's name at the root. */
  readonly directoryName: string;
  readonly isTest: boolean;
  /** Whether `map_kind` replaces a kind here. */
  isMapped(kind: string): boolean;
}

/** Files whose homes have the same package, name and attributes share one new rule. */
export interface Home {
  readonly name: string;
  /** Before `map_kind`, which also replaces `load`. */
  readonly kind: string;
  /** The file that the kind is loaded from. A native rule has none. */
  readonly load?: string;
  /** The attribute that takes the file. With `isSingle` it holds one file rather than a list. */
  readonly attribute: string;
  readonly isSingle?: boolean;
  /** Further attributes of a new rule. The engine adds `visibility`. */
  readonly attributes?: NewAttributes;
  /** Gives the attributes to write in place of `attributes`, where they depend on what a macro does. */
  complete?(trial: Trial): Completion;
  /** Whether an existing rule of the package could take the file at all. */
  fits(rule: Rule): boolean;
  /** Set for a file that gets a rule only by joining one that imports it. */
  readonly onlyIfImported?: boolean;
  /** Set for a file that belongs with another, and gets no rule if it cannot join that one's. */
  readonly isCompanion?: boolean;
  /** A file that goes wherever this one does if it has no rule either, as its declarations do. */
  readonly twin?: string;
  /** A rule of the same package that lists each new rule in one of its attributes. */
  readonly library?: { readonly rule: Rule; readonly attribute: string };
}

export type NewAttributes = Readonly<Record<string, string | boolean>>;

/** Gives the targets that a new call would make with these attributes, or none if it would fail. */
export type Trial = (attributes: NewAttributes) => readonly Target[];

export interface Completion {
  readonly attributes: NewAttributes;
  /** Reasons why Bazel will refuse the rule all the same. Each message is a clause. */
  readonly warnings: readonly { readonly message: string; readonly advice: string }[];
}
