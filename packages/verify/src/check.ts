/** Something that tells whether the workspace works as it is on disk. */
export interface Check {
  /** What is run, for people to read. */
  readonly command: string;
  run(): Promise<Result>;
  /** Runs the part that failed once more, and takes no result of a test from a cache. */
  repeat(failure: Failure): Promise<Result>;
  /** Removes what the check has made for itself. */
  close(): Promise<void>;
}

export type Result = { readonly kind: "passed" } | Failure | Breakdown;

/** The check ran, and something in the workspace does not work. */
export interface Failure {
  readonly kind: "failed";
  /** The targets that failed, as far as they are known. */
  readonly targets: readonly string[];
  readonly output: string;
}

/** The check gave no answer about the workspace, so no dep is to blame. */
export interface Breakdown {
  readonly kind: "broken";
  readonly reason: string;
  readonly output: string;
}
