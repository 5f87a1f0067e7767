import { memoize } from "@deplark/bazel";

/** Keeps answers from one run to the next, for as long as nothing that they were computed from changes. */
export interface Keeper {
  /**
   * Like `memoize`. The values must survive JSON, and `kind` must name only this function. If a value
   * is computed again and comes out the same, the answers that were computed from it still hold.
   */
  keep<Value>(kind: string, compute: (key: string) => Value): Kept<Value>;
  /**
   * Like `keep`, for answers that a run needs from far outside its directories. A run on a few
   * directories takes them from the last whole run where it can.
   */
  share<Value>(kind: string, compute: (key: string) => Value): (key: string) => Value;
}

export interface Kept<Value> {
  (key: string): Value;
  /** Whether an earlier run has the answer, so that asking for it will read nothing. */
  isKept(key: string): boolean;
}

export const FORGETFUL: Keeper = {
  keep: (_kind, compute) => Object.assign(memoize(compute), { isKept: () => false }),
  share: (_kind, compute) => memoize(compute),
};
