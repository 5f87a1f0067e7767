import type { Label } from "@deplark/bazel";
import type { ImportSite } from "../facts.ts";
import type { Resolution } from "../resolution.ts";
import type { Rule } from "../rule.ts";

/** For a language in which rules need or have deps that no source imports and no list shows. */
export interface ImplicitDeps {
  /** The imports that the compiler makes because of a rule's attributes or configuration. */
  impliedBy(rule: Rule): readonly ImpliedImport[];
  /** The deps that a rule has without listing them. */
  inheritedBy(rule: Rule): readonly Label[];
}

export type ImpliedImport = ImportSite & { readonly resolution: Resolution };
