import type { Condition, Label, Target } from "@deplark/bazel";

/** Says what the attributes of one kind of rule mean. */
export interface Kind {
  readonly srcs: readonly string[];
  /** The attributes that deplark edits. */
  readonly deps: readonly string[];
  /** Attributes whose labels count as deps, but are never edited. */
  readonly fixedDeps?: readonly string[];
  /** Attributes whose labels a dep on this rule re-exports. */
  readonly exports?: readonly string[];
  /** Set if a rule without sources does not re-export its `deps`, as it does by default. */
  readonly hasPrivateDeps?: boolean;
  /** The endings of sources that are archives of further code, which deplark does not open. */
  readonly archives?: readonly string[];
  /** Attributes whose files the rule provides, but which hold no imports. */
  readonly assets?: readonly string[];
  /** For a kind that generates its code, the attributes that name the rules with its schemas. */
  readonly schemas?: readonly string[];
  /** The glob patterns that stand for the sources when none of `srcs` is given. */
  readonly defaultSources?: readonly string[];
  /** Set for tests and binaries, on which nothing may depend. */
  readonly isLeaf?: boolean;
}

/** A kind that an analyzer or a setting has defined. */
export interface KnownKind extends Kind {
  readonly language: string;
  /** The analyzer's kind that `map_kind` or `alias_kind` made this one stand for, else its own name. */
  readonly base: string;
}

export interface Source {
  readonly path: string;
  /** The `select()` key that it stands under, if any. */
  readonly condition: Condition | undefined;
  /**
   * False for a file that is generated or missing. A generated copy of a file on disk counts as on
   * disk, since reading its path gives the text of the original.
   */
  readonly isOnDisk: boolean;
}

export interface Files {
  readonly sources: readonly Source[];
  /** Rules of the same language that are named among the sources. */
  readonly includes: readonly Label[];
  /** Reasons why the sources may be incomplete. Each completes "It stays because …". */
  readonly gaps: readonly string[];
}

/** A target of a kind that some analyzer knows, with its sources found. */
export interface Rule extends Files {
  readonly label: Label;
  readonly target: Target;
  readonly kind: KnownKind;
  /** Files that the rule provides, but whose imports deplark does not read. */
  readonly assets: readonly string[];
}
