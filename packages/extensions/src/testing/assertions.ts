import type { Location } from "@deplark/engine";
import {
  binary,
  Builtin,
  EvaluationError,
  LimitError,
  repr,
  str,
  type Thread,
  truth,
  type Value,
} from "@deplark/interpreter";
import { builtin } from "../builtin.ts";
import { callWith, catchFailure, messageOf, Refusal } from "../callback.ts";
import { expectFunction, expectString } from "../expect.ts";
import { matcherOf } from "../library/matcher.ts";
import type { Fields } from "../record.ts";
import { describeDifference } from "./difference.ts";
import type { TestCase } from "./test-case.ts";

const STEPS_PER_ERROR = 200;

/** The fields of `t` that pass or fail a test. Only `fatal` and `skip` end it. */
export function assertions(test: TestCase, placeOf: (thread: Thread) => Location): Fields {
  /** `fault` says what is wrong, a line each, or nothing. */
  function comparison(
    name: string,
    parameters: readonly [string, string],
    fault: (a: Value, b: Value) => string[] | false,
  ): Builtin {
    return builtin(`t.${name}`, [...parameters, "msg?"], ([a, b, message], thread) => {
      return report(thread, fault(a, b), message);
    });
  }

  function report(thread: Thread, fault: string[] | false, message: Value | undefined): boolean {
    if (!fault) return true;
    const [first = "", ...details] = fault;
    const prefix = message === undefined ? "" : `${str(message)}: `;
    test.fail(placeOf(thread), prefix + first, details);
    return false;
  }

  return {
    equal: comparison("equal", ["got", "want"], (got, want) => {
      return !binary("==", got, want) && ["not equal", ...describeDifference(got, want)];
    }),
    not_equal: comparison("not_equal", ["got", "unwanted"], (got, unwanted) => {
      return !binary("!=", got, unwanted) && [`both are ${repr(got)}`];
    }),
    contains: comparison("contains", ["container", "item"], (container, item) => {
      return !binary("in", item, container) && [`${repr(item)} is not in ${repr(container)}`];
    }),
    less_than: comparison("less_than", ["got", "limit"], (got, limit) => {
      return !binary("<", got, limit) && [`${repr(got)} is not less than ${repr(limit)}`];
    }),
    true: builtin("t.true", ["condition", "msg?"], ([condition, message], thread) => {
      return report(thread, !truth(condition) && [`${repr(condition)} is not true`], message);
    }),
    fails: builtin("t.fails", ["function", "pattern?", "msg?"], (values, thread) => {
      const [callee, pattern = "", message] = values;
      const wanted = expectString(pattern, "pattern");
      expectFunction(callee, "function");
      const error = catchFailure(() => callWith(thread, callee));
      if (!(error instanceof EvaluationError)) return report(thread, ["it did not fail"], message);
      // An error without a traceback arose in calling the function, not in running it.
      if (error instanceof LimitError || error.traceback.length === 0) throw error;
      thread.step(STEPS_PER_ERROR);
      const text = error instanceof Refusal ? error.reason : error.message;
      const fault = `it failed with ${repr(text)}, which does not match ${repr(wanted)}`;
      return report(thread, !matcherOf(wanted, text, thread).find() && [fault], message);
    }),
    error: new Builtin("t.error", (args, thread) => {
      test.fail(placeOf(thread), messageOf(args));
      return null;
    }),
    fatal: new Builtin("t.fatal", (args, thread) => {
      test.fail(placeOf(thread), messageOf(args));
      return test.stop();
    }),
    skip: new Builtin("t.skip", (args) => test.skip(messageOf(args))),
  };
}
