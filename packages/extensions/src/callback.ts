import { type Diagnostic, errorAt } from "@deplark/bazel";
import { CONFIGURATION, formatLocation, type Location } from "@deplark/engine";
import {
  type Arguments,
  Builtin,
  EvaluationError,
  type Host,
  str,
  Thread,
  unpack,
  type Value,
} from "@deplark/interpreter";
import { expectString } from "./expect.ts";

/** Takes what a script prints. */
export type Print = (text: string, location: Location) => void;

/**
 * A script called `fail()`. In a validator that is a refusal, whereas any other error is a crash.
 */
export class Refusal extends EvaluationError {
  constructor(readonly reason: string) {
    super(reason);
  }
}

/** The arguments of `fail` and its like, as one text. */
export function messageOf({ positional, named }: Arguments): string {
  const [message, separator = " "] = unpack({ positional: [], named }, "msg?", "sep?");
  const words = message === undefined ? positional : [...positional, message];
  return words.map((word) => str(word)).join(expectString(separator, "sep", words.length / 8));
}

export const FAIL = new Builtin("fail", (args) => {
  throw new Refusal(messageOf(args));
});

/** Where a thread is in its innermost function. */
export function placeOf(thread: Thread): Location {
  const entry = thread.traceback().at(-1);
  if (!entry) throw new Error("the thread is not running");
  return entry.location;
}

/** A thread with a fresh budget of steps, for calling functions that are already defined. */
export function startThread(print: Print, fallback: Location): Thread {
  const host: Host = {
    predeclared: () => undefined,
    load: () => null,
    print: (text) => print(text, thread.traceback().at(-1)?.location ?? fallback),
  };
  const thread = new Thread(host);
  return thread;
}

/** A function that a script gave to deplark. */
export interface Callback {
  readonly function: Value;
  /** What messages call it, such as `read of the language "sass"`. */
  readonly role: string;
  /** Where the script passed the function to deplark. */
  readonly location: Location;
  readonly print: Print;
}

/**
 * Calls a function of one argument. An error in the call, or in checking its result, is returned
 * and not thrown.
 */
export function invoke<Result>(
  callback: Callback,
  argument: Value,
  check: (result: Value) => Result,
): Result | EvaluationError {
  const thread = startThread(callback.print, callback.location);
  return catchFailure(() => check(callWith(thread, callback.function, argument)));
}

export function callWith(thread: Thread, callee: Value, ...positional: Value[]): Value {
  return thread.call(callee, { positional, named: new Map() });
}

export function catchFailure<Result>(run: () => Result): Result | EvaluationError {
  try {
    return run();
  } catch (error) {
    if (error instanceof EvaluationError) return error;
    throw error;
  }
}

/** An error at the place where it arose, or at `fallback` if no function was running. */
export function describeError(
  { message, traceback }: EvaluationError,
  fallback: Location,
  ...details: string[]
): Diagnostic {
  const calls = traceback.map(({ name, location }) => `  ${formatLocation(location)}: in ${name}`);
  const trace = calls.length > 0 ? ["Traceback (most recent call last):", ...calls] : [];
  const [first = "", ...rest] = message.split("\n");
  const location = traceback.at(-1)?.location ?? fallback;
  return errorAt(location, CONFIGURATION, first, ...rest, ...trace, ...details);
}

/** The crash of a callback, which stops the run. `subject` is what it was called for. */
export function describeCrash(
  error: EvaluationError,
  { role, location }: Callback,
  subject: string,
): Diagnostic {
  return describeError(error, location, `This is ${role}, called for ${subject}.`);
}
