import type { Diagnostic, Label } from "@deplark/bazel";
import type { ImportSite } from "./facts.ts";
import type { Rule } from "./rule.ts";
import type { TargetView } from "./view.ts";

/** A dep of a rule, before or after the plan. */
export interface Edge {
  readonly label: Label;
  readonly status: "listed" | "added" | "removed";
  readonly imports: readonly ImportSite[];
}

export interface Finding {
  readonly diagnostic: Diagnostic;
  /** New deps that must not be written. The call then loses no dep either. */
  readonly refuses?: readonly Label[];
  /** Set to leave the whole call as it is. */
  readonly refusesAll?: boolean;
}

/** Looks at each rule of the run, with the deps that it has and is about to gain or lose. */
export type Check = (rule: Rule, edges: readonly Edge[], targets: TargetView) => readonly Finding[];
