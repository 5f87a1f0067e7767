import { forwardedAttribute } from "./forwarding.ts";
import type { Kinds, Target } from "./target.ts";

/**
 * Finds the calls that share their `name` with a rule of a known kind. Bazel refuses two targets of
 * one name, so such a call must be of a macro that makes only other names from it.
 */
export function findNamesakes(targets: readonly Target[], kinds: Kinds): Target[] {
  const isKnown = ({ kind, role }: Target): boolean =>
    role !== "unfollowed" && (kinds.get(kind) ?? forwardedAttribute(kind)) !== undefined;
  const taken = new Set(targets.filter(isKnown).map(({ name }) => name));
  return targets.filter((target) => taken.has(target.name) && !isKnown(target));
}
