import type { Location } from "@deplark/engine";
import type { Thread, Value } from "@deplark/interpreter";
import { builtin } from "../builtin.ts";
import { callWith, startThread } from "../callback.ts";
import { expectFunction, expectString } from "../expect.ts";
import type { Extensions } from "../load-extensions.ts";
import { record } from "../record.ts";
import { assertions } from "./assertions.ts";
import type { TestFunction } from "./find-tests.ts";
import { planRecord } from "./plan-record.ts";
import { TestCase, type TestResult } from "./test-case.ts";

const STEPS_PER_SUBTEST = 500;

/** Whether to run the subtest of this full name. */
export type Selects = (name: string) => boolean;

/** Runs one test function with its subtests. A test may plan, so load the analyzers first. */
export function runTest(
  extensions: Extensions,
  { name, function: body, location }: TestFunction,
  selects: Selects,
): { result: TestResult; steps: number } {
  const thread = startThread(extensions.print, location);
  const placeOf = (at: Thread): Location => at.traceback().at(-1)?.location ?? location;

  function run(test: TestCase, callee: Value, start: Location): void {
    const t = record("t", {
      ...assertions(test, placeOf),
      plan: builtin("t.plan", ["files"], ([files]) => planRecord(extensions, files, thread)),
      run: builtin("t.run", ["name", "function"], ([given, inner]) => {
        const subtest = new TestCase(`${test.name}/${expectString(given, "name")}`);
        expectFunction(inner, "function");
        if (!selects(subtest.name)) return null;
        thread.step(STEPS_PER_SUBTEST);
        test.subtests.push(subtest);
        run(subtest, inner, placeOf(thread));
        return null;
      }),
    });
    test.run(start, () => callWith(thread, callee, t));
  }

  const test = new TestCase(name);
  run(test, body, location);
  return { result: test.result(), steps: Math.round(thread.steps) };
}
