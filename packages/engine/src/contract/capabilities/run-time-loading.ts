import type { Label } from "@deplark/bazel";
import type { Facts } from "../facts.ts";
import type { Rule } from "../rule.ts";

/**
 * For a language whose programs can load code without importing it. The engine asks only about
 * deps that would otherwise be removed, so neither function needs to be fast.
 */
export interface RunTimeLoading<Read extends Facts> {
  /**
   * The strings and tools' pragmas of a source that may name a module or a path, written as imports.
   * A dep stays if one of them resolves to it, or leads to one of its files or directories.
   */
  mentionsIn(path: string, text: string, rule: Rule): Read["imports"];
  /**
   * Finds any other sign that a rule needs a dep, as a clause that completes "It stays because …"
   * and names the file that shows it.
   */
  evidenceFor(dep: Label, rule: Rule, surroundings: Surroundings): string | undefined;
}

/** What else is there when a rule's code runs. */
interface Surroundings {
  /** The deps that the rule's imports need. */
  readonly used: readonly Label[];
  /** The `data` of the rule and of its deps, and the files of the targets beside it that use it. */
  readonly data: readonly string[];
}
