import { type Diagnostic, errorAt } from "@deplark/bazel";
import type { Location } from "@deplark/engine";
import { EvaluationError, spend } from "@deplark/interpreter";
import { describeError } from "../callback.ts";

const FAILURE = "test-failure";
const STEPS_PER_FAILURE = 1000;

export interface TestResult {
  /** That of a subtest follows its parent's, after a slash. */
  readonly name: string;
  readonly status: "passed" | "failed" | "skipped";
  readonly failures: readonly Diagnostic[];
  readonly skipReason: string;
  readonly subtests: readonly TestResult[];
}

/** Ends a test early. It is no `EvaluationError`, so that `t.fails` lets it pass. */
class Stop extends Error {
  constructor(readonly test: TestCase) {
    super(`${test.name} was stopped`);
  }
}

/** What has happened so far in one test or subtest. */
export class TestCase {
  readonly subtests: TestCase[] = [];
  private readonly failures: Diagnostic[] = [];
  private skipReason: string | undefined;
  private hasEnded = false;

  constructor(readonly name: string) {}

  fail(location: Location, message: string, details: readonly string[] = []): void {
    spend(STEPS_PER_FAILURE + message.length + details.join().length);
    const [first = "", ...rest] = message.split("\n");
    this.failures.push(errorAt(location, FAILURE, first, ...rest, ...details));
  }

  stop(): never {
    throw this.hasEnded ? new EvaluationError(`${this.name} has already ended`) : new Stop(this);
  }

  skip(reason: string): never {
    this.skipReason = reason;
    return this.stop();
  }

  /** Runs the body of the test. An error that leaves it is a failure. */
  run(location: Location, body: () => void): void {
    try {
      body();
    } catch (error) {
      if (error instanceof EvaluationError) {
        this.failures.push({ ...describeError(error, location), code: FAILURE });
      } else if (!(error instanceof Stop && error.test === this)) {
        throw error;
      }
    } finally {
      this.hasEnded = true;
    }
  }

  result(): TestResult {
    const { name, failures, skipReason } = this;
    const subtests = this.subtests.map((subtest) => subtest.result());
    const hasFailed = failures.length > 0 || subtests.some(({ status }) => status === "failed");
    const status = hasFailed ? "failed" : skipReason === undefined ? "passed" : "skipped";
    return { name, status, failures, skipReason: skipReason ?? "", subtests };
  }
}
