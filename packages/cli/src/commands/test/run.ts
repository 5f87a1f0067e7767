import { diskTree } from "@deplark/bazel";
import { loadAnalyzers } from "@deplark/engine";
import { findTests, runBenchmark, runTest, type TestResult } from "@deplark/extensions";
import { ANALYZERS } from "../../analyzers.ts";
import { EXIT, UsageError } from "../../exit.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { locateRoot } from "../../workspace/locate-workspace.ts";
import { openExtensions } from "../../workspace/open-extensions.ts";
import type { TestFlags } from "./command.ts";
import { printResult, printTotals } from "./report-tests.ts";

export async function runTests({ filter = "", bench, repo_root }: TestFlags): Promise<number> {
  const extensions = await openExtensions(diskTree(locateRoot(repo_root)));
  if (extensions && extensions.errors.length > 0) {
    printDiagnostics(extensions.errors);
    return EXIT.usage;
  }
  const prefix = bench ? "bench_" : "test_";
  const { tests = [], errors = [] } = extensions ? findTests(extensions, prefix) : {};
  if (!extensions || tests.length + errors.length === 0) {
    throw new UsageError(`found no ${prefix}* function in .deplark/*_test.star`);
  }
  printDiagnostics(errors);

  const parts = filter.split("/");
  const selects = (name: string): boolean =>
    name.split("/").every((level, depth) => level.includes(parts[depth] ?? ""));
  await loadAnalyzers(ANALYZERS);
  const results: TestResult[] = [];
  for (const test of tests.filter(({ name }) => selects(name))) {
    const result = bench
      ? runBenchmark(extensions, test, selects)
      : runTest(extensions, test, selects).result;
    if (result.status === "passed" && depthOf(result) < parts.length) continue;
    printResult(test.location.file, result);
    results.push(result);
  }
  if (results.length + errors.length === 0) {
    throw new UsageError(`no ${prefix}* function matches "${filter}"`);
  }
  printTotals(results, errors.length);
  const hasFailed = errors.length > 0 || results.some(({ status }) => status === "failed");
  return hasFailed ? EXIT.failed : EXIT.ok;
}

/** The most levels that the name of a test or subtest has. */
function depthOf({ name, subtests }: TestResult): number {
  return subtests.reduce((most, each) => Math.max(most, depthOf(each)), name.split("/").length);
}
