import type { Result } from "./check.ts";
import type { Ended } from "./run-program.ts";

const BUILD_FAILED = 1;
const TESTS_FAILED = 3;
const NO_TESTS = 4;

/** What a shell exits with if it cannot run a command, and above that if a signal ends the command. */
const CANNOT_RUN = 126;

/** Reads the end of `bazel build` or `bazel test`. Any status but these is a failure of Bazel itself. */
export function resultOfBazel(ended: Ended, targets: readonly string[] = []): Result {
  const { status, output } = ended;
  if (status === 0 || status === NO_TESTS) return { kind: "passed" };
  if (status === BUILD_FAILED || status === TESTS_FAILED)
    return { kind: "failed", targets, output };
  return breakdown(ended);
}

export function resultOfShell(ended: Ended): Result {
  const { status, output } = ended;
  if (status === 0) return { kind: "passed" };
  const hasRun = typeof status === "number" && (status < CANNOT_RUN || status === 255);
  return hasRun ? { kind: "failed", targets: [], output } : breakdown(ended);
}

export function breakdown({ status, output }: Ended): Result {
  const reason = typeof status === "string" ? status : `it exited with ${status}`;
  return { kind: "broken", reason, output };
}
