import type { Label } from "@deplark/bazel";
import type { Rule } from "../rule.ts";

/** For a language that knows better than the engine whether an unimported dep may go. */
export interface RemovalRules {
  /**
   * Decides whether a dep that no source imports may be removed. With `undefined`, the dep may go
   * only if it is a rule of this language whose sources were all read and are not ambient.
   */
  mayRemove(dep: Label, rule: Rule, additionsTo: AdditionFinder): Verdict | undefined;
}

/** Gives the deps that an update adds to a rule. It is the same function throughout a run. */
export type AdditionFinder = (rule: Rule) => readonly Label[];

export type Verdict =
  /** With `along`, the dep is removed only together with that other dep. */
  | { readonly kind: "removable"; readonly along?: Label }
  /** `reason` completes "It stays because …". A dep that stays as a precaution gets a note. */
  | { readonly kind: "stays"; readonly reason: string; readonly isPrecaution?: boolean };
