import type { Resolution } from "../resolution.ts";
import type { Rule } from "../rule.ts";

/** For languages that import from each other, as those of one virtual machine do. */
export interface SharedNames {
  /**
   * In each language of a namespace, `providersOf` finds the rules of all of them. The namespace is
   * named after one of the languages, whose rules are providers even while it is off.
   */
  readonly namespace: string;
}

/** For the language that a namespace is named after, if it knows more of names than who provides them. */
export interface NameResolution {
  /** Resolves a name that a rule of another language imports in the source at `path`. */
  resolveName(name: string, rule: Rule, path: string): Resolution;
}
