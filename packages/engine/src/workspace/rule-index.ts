import { lazy, memoize } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import type { Rules } from "./rules.ts";

/** A rule, by its package and its place among the rules of one language there. */
type Address = readonly [pkg: string, index: number];

/**
 * Finds rules by name in the whole workspace. The names of each package are kept between runs, and so
 * is each answer, so an edit to a BUILD file bears only on those who asked for a name that it changes.
 */
export function ruleIndex(
  workspace: Rules,
  kind: string,
  rulesIn: (pkg: string) => readonly Rule[],
  namesOf: (rule: Rule) => readonly string[],
): (name: string) => readonly Rule[] {
  const namesIn = workspace.keeper.share(`names in ${kind}`, (pkg) => rulesIn(pkg).map(namesOf));

  const everywhere = lazy((): ReadonlyMap<string, readonly Address[]> => {
    const addresses = new Map<string, Address[]>();
    for (const pkg of workspace.packages()) {
      for (const [index, names] of namesIn(pkg).entries()) {
        const address = [pkg, index] as const;
        for (const name of names) {
          const found = addresses.get(name);
          if (!found) addresses.set(name, [address]);
          else if (found.at(-1) !== address) found.push(address);
        }
      }
    }
    return addresses;
  });

  const addressesOf = workspace.keeper.share(kind, (name) => everywhere().get(name) ?? []);
  return memoize((name) => addressesOf(name).flatMap(([pkg, index]) => rulesIn(pkg)[index] ?? []));
}
