import type { Breakdown, Failure, Result } from "./check.ts";

/** How often one removal is tried before a check that fails only at times is given up on. */
const ATTEMPTS = 3;

/** What has been found out so far. Every removal in `confirmed` was part of one check that passed. */
export interface Findings<Removal> {
  readonly confirmed: Removal[];
  readonly needed: Map<Removal, Failure>;
}

/** Checks the workspace with the confirmed removals and these. With `earlier`, it repeats only that failure. */
export type Trial<Removal> = (removals: readonly Removal[], earlier?: Failure) => Promise<Result>;

/**
 * Sorts removals into confirmed and needed ones, by halving. The check must pass with none of them.
 * The result says why the search stopped early, if it did.
 */
export async function sift<Removal>(
  removals: readonly Removal[],
  trial: Trial<Removal>,
  { confirmed, needed }: Findings<Removal>,
): Promise<Breakdown | undefined> {
  async function search(
    group: readonly Removal[],
    known?: Failure,
  ): Promise<Breakdown | undefined> {
    const result = known ?? (await trial(group));
    if (result.kind === "broken") return result;
    if (result.kind === "passed") return void confirmed.push(...group);
    const [first, second] = group;
    if (first !== undefined && second === undefined) return judge(first, result, 1);

    const middle = Math.ceil(group.length / 2);
    const before = confirmed.length;
    const stop = await search(group.slice(0, middle));
    // If the first half went whole, removing the second half gives the state that has just failed.
    const isSameState = confirmed.length === before + middle;
    return stop ?? search(group.slice(middle), isSameState ? result : undefined);
  }

  /** A dep is needed only if what failed passes with the dep, and then fails without it again. */
  async function judge(
    removal: Removal,
    failure: Failure,
    attempt: number,
  ): Promise<Breakdown | undefined> {
    const withDep = await trial([], failure);
    if (withDep.kind === "broken") return withDep;
    if (withDep.kind === "failed") return unreliable(withDep, "fails with the dep too");

    const without = await trial([removal], failure);
    if (without.kind === "broken") return without;
    if (without.kind === "failed") return void needed.set(removal, without);

    const whole = await trial([removal]);
    if (whole.kind !== "failed")
      return whole.kind === "broken" ? whole : void confirmed.push(removal);
    return attempt < ATTEMPTS
      ? judge(removal, whole, attempt + 1)
      : unreliable(whole, "fails only at times");
  }

  return removals.length > 0 ? search(removals) : undefined;
}

function unreliable({ targets: [subject = "it"], output }: Failure, finding: string): Breakdown {
  return { kind: "broken", reason: `${subject} ${finding}`, output };
}
