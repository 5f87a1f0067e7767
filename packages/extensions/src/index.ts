export type { Print } from "./callback.ts";
export { type Extensions, loadExtensions } from "./load-extensions.ts";
export { runBenchmark, type Timing } from "./testing/run-benchmark.ts";
export { findTests, type TestFunction } from "./testing/find-tests.ts";
export { runTest } from "./testing/run-test.ts";
export type { TestResult } from "./testing/test-case.ts";
