import type { Label } from "@deplark/bazel";
import type { Rule } from "../rule.ts";

/** For a language that knows what some targets of other repositories hold. */
export interface OutsideDeps {
  /**
   * Whether a dep that is no rule of the language could provide an import that nothing explains.
   * Without this, the answer is yes for every such dep.
   */
  couldProvide(dep: Label, specifier: string, rule: Rule): boolean;
  /** Set if a source may import only from the direct deps of its rule, and not from their deps. */
  readonly hasStrictDeps: boolean;
}
