import type { Extensions } from "../load-extensions.ts";
import type { TestFunction } from "./find-tests.ts";
import { runTest, type Selects } from "./run-test.ts";
import type { TestResult } from "./test-case.ts";

const MILLISECONDS = 500;

export interface Timing {
  readonly calls: number;
  /** Those of the median call. */
  readonly milliseconds: number;
  readonly steps: number;
}

/** Calls a function once to warm up, then for half a second. Only one that passes is timed. */
export function runBenchmark(
  extensions: Extensions,
  benchmark: TestFunction,
  selects: Selects,
): TestResult & { readonly timing?: Timing } {
  const { result, steps } = runTest(extensions, benchmark, selects);
  if (result.status !== "passed") return result;
  const times: number[] = [];
  for (let total = 0; total < MILLISECONDS; total += times.at(-1) ?? 0) {
    const start = performance.now();
    runTest(extensions, benchmark, selects);
    times.push(performance.now() - start);
  }
  const milliseconds = times.sort((a, b) => a - b)[times.length >> 1] ?? 0;
  return { ...result, timing: { calls: times.length, milliseconds, steps } };
}
