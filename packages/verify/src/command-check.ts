import type { Check, Result } from "./check.ts";
import { resultOfBazel, resultOfShell } from "./exit-status.ts";
import type { Runner } from "./run-program.ts";

const STARTS_BAZEL = /^(?:\S*\/)?bazel(?:isk)?\s/;

/** A check by a shell command of the user's. The labels are its arguments, and never part of its text. */
export function commandCheck(
  runProgram: Runner,
  command: string,
  labels: readonly string[],
): Check {
  async function run(): Promise<Result> {
    const ended = await runProgram("sh", ["-c", `${command} "$@"`, "sh", ...labels]);
    return STARTS_BAZEL.test(command) ? resultOfBazel(ended) : resultOfShell(ended);
  }
  return { command, run, repeat: run, close: () => Promise.resolve() };
}
