import type { Diagnostic, Label } from "@deplark/bazel";
import type { Rule } from "../rule.ts";

/** A directory for which a language drafts rules. It may have no BUILD file yet. */
export interface Site {
  readonly directory: string;
  isExcluded(path: string): boolean;
  /** Whether a file should get a rule: no target holds it, and no glob leaves it out on purpose. */
  isNew(path: string): boolean;
}

export interface Drafts {
  /** In the order in which they are written. The language sees to it that their names are free. */
  readonly created: readonly RuleDraft[];
  readonly extended: readonly Extension[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface RuleDraft {
  readonly name: string;
  /** Before `map_kind`, which also replaces `load`. */
  readonly kind: string;
  readonly load?: string;
  /** An empty list is not written. */
  readonly attributes: Readonly<Record<string, DraftValue | undefined>>;
  /** It is not written in a package that has a default. */
  readonly visibility?: readonly string[];
}

/** What an existing rule gains. Any value but a list of strings is set only if the rule has none. */
export interface Extension {
  readonly rule: Rule;
  readonly attributes: Readonly<Record<string, DraftValue | undefined>>;
}

/** A list of strings holds files or labels, and is sorted. The items of `ordered` keep their order. */
export type DraftValue =
  | string
  | boolean
  | readonly string[]
  | { readonly glob: readonly string[] }
  | { readonly ordered: readonly DraftItem[] };

export interface DraftItem {
  readonly text: string;
  /** The keys of the platforms that get the item. `undefined` means every platform. */
  readonly keys?: readonly Label[];
}
