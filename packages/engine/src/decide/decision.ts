import type { Diagnostic, Label } from "@deplark/bazel";
import type { EntryCall, Expression } from "@deplark/starlark";
import type { Comparison } from "../resolve/compare-deps.ts";
import type { Use } from "../resolve/resolved-rule.ts";
import type { WrittenCall } from "../workspace/written-call.ts";
import type { PlatformSelect } from "./platform-selects.ts";
import type { Slot, SlotEntry } from "./slot.ts";

/** What is to change in one call of a BUILD file. */
export interface Decision {
  /** The rules that the call makes. */
  readonly rules: readonly Comparison[];
  /** It is `undefined` if the call is up to date, since its text is then not parsed. */
  readonly call: WrittenCall | undefined;
  readonly additions: readonly Addition[];
  readonly removals: readonly Removal[];
  /** Entries that were to go, and that get a `# keep` with this reason instead. */
  readonly keeps?: ReadonlyMap<Removal, string>;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Addition {
  readonly label: Label;
  readonly slot: Slot;
  readonly uses: readonly Use[];
  readonly place: Place;
  /** The call that is written in place of the label, if any. */
  readonly spelling?: EntryCall;
}

export type Place =
  /**
   * The dep goes into a plain list. The `displaced` entries would repeat it, under a `select()` key
   * or in a narrower argument.
   */
  | { readonly kind: "always"; readonly displaced: readonly Removal[] }
  | { readonly kind: "branches"; readonly branches: ReadonlyMap<string, Expression> }
  /** Under `keys` of a new `select()`, which has the same `allKeys` as that of the sources. */
  | {
      readonly kind: "select";
      readonly keys: readonly string[];
      readonly allKeys: readonly string[];
    }
  /** Under `keys` of one family of platforms, in an existing `select` or else in a new one. */
  | {
      readonly kind: "platforms";
      readonly family: number;
      readonly keys: readonly Label[];
      readonly select: PlatformSelect | undefined;
      readonly displaced: readonly Removal[];
    };

export interface Removal {
  readonly slot: Slot;
  readonly entry: SlotEntry;
}

/** The entries that go because an addition takes their place. */
export function displacedBy(additions: readonly Addition[]): Removal[] {
  return additions.flatMap(({ place }) => ("displaced" in place ? place.displaced : []));
}

/**
 * The decision without some of its additions. It then removes nothing either, since the rule may
 * be getting what it lacks by way of a dep that it does not import.
 */
export function refuse(
  decision: Decision,
  refused: readonly Label[],
  diagnostics: readonly Diagnostic[],
): Decision {
  const additions = decision.additions.filter(({ label }) => !refused.includes(label));
  const removals = additions.length < decision.additions.length ? [] : decision.removals;
  return {
    ...decision,
    additions,
    removals,
    diagnostics: [...decision.diagnostics, ...diagnostics],
  };
}

/** A decision that edits its call. */
export type Change = Decision & { readonly call: WrittenCall };

export function isChange(decision: Decision): decision is Change {
  const { call, additions, removals, keeps } = decision;
  return call !== undefined && additions.length + removals.length + (keeps?.size ?? 0) > 0;
}
