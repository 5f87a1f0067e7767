import type { Label } from "@deplark/bazel";
import type { Facts, SourceFile } from "../facts.ts";

/** For a language that compiles some sources of a rule only for some platforms. */
export interface Platforms<Read extends Facts> {
  platformTable(): PlatformTable;
  /** Says where a source is compiled. `undefined` means on every platform. */
  restrictionOf(source: SourceFile<Read>): Restriction | undefined;
}

export interface PlatformTable {
  /** In the order in which new selects are written. Each key of the last family is one platform. */
  readonly families: readonly KeyFamily[];
  /** Platforms that a new `select()` names, but that an existing one may leave out. */
  readonly optional: ReadonlySet<string>;
}

/** Keys that can share a `select()`, each with the names of the platforms that it matches. */
export type KeyFamily = ReadonlyMap<Label, readonly string[]>;

export interface Restriction {
  /**
   * The keys, all of one family, under which the rule needs the deps of the source. Without any,
   * the imports of the source are optional.
   */
  readonly keys: readonly Label[];
  /** The platforms on which some build may compile the source. Its deps stay listed for those. */
  readonly possible: ReadonlySet<string>;
}
