import type { Condition, Diagnostic, Label } from "@deplark/bazel";
import type { Restriction } from "../contract/capabilities/platforms.ts";
import type { ImportSite } from "../contract/facts.ts";
import type { Need } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";

/** One import's need of a dep. */
export interface Use {
  readonly need: Need;
  readonly site: ImportSite;
  readonly condition: Condition | undefined;
  /** Set if the source of the import is compiled only for some platforms. */
  readonly restriction?: Restriction;
}

/** A dep that a rule has, whether its call, a variable or its macro gives it. */
export interface Dep {
  readonly label: Label;
  /** It is `undefined` for a dep that the rule has without listing it. */
  readonly attribute?: string;
  readonly condition: Condition | undefined;
}

/** What a rule has and what it needs. */
export interface ResolvedRule {
  readonly rule: Rule;
  readonly deps: readonly Dep[];
  /** Whether it has further deps that only Bazel knows. */
  readonly hasUnknownDeps: boolean;
  readonly uses: readonly Use[];
  /** Reasons why `uses` may be incomplete, each to follow "because". Any one forbids all removals. */
  readonly blockers: readonly string[];
  /** Imports that one of the rule's outside deps may provide. Those deps stay. */
  readonly unexplained: readonly ImportSite[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Whether a dep in an attribute can satisfy a need. */
export function isAccepted({ attributes }: Need, attribute: string | undefined): boolean {
  return attributes === undefined || attribute === undefined || attributes.includes(attribute);
}
