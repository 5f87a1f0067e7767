import { type Expression, locate, type StarlarkFile } from "@deplark/starlark";
import { checkSize, sizeOf } from "./conversions.ts";
import { EvaluationError, fail, LimitError, type TraceEntry } from "./errors.ts";
import { ITEMS_PER_STEP, setPayer } from "./meter.ts";
import {
  type Arguments,
  type CallSite,
  List,
  StarlarkObject,
  Tuple,
  typeOf,
  Unknown,
  type Value,
} from "./values.ts";

const MAX_STEPS = 10_000_000;

/** What an application gives to the programs that it runs. A program can reach nothing else. */
export interface Host {
  /** The value of a name that the program does not define. It overrides built-ins such as `len`. */
  predeclared(name: string): Value | undefined;
  /** The value that `module` exports as `symbol`, for a `load` statement in `file`. */
  load(module: string, symbol: string, file: StarlarkFile): Value;
  print?(text: string): void;
  /** Is called in place of each call in the program, and can make that call with `thread.call`. */
  intercept?(callee: Value, args: Arguments, site: CallSite): Value;
  /** Is told of code that did not run because a condition, or the list of a loop, was unknown. */
  passOver?(code: SkippedCode): void;
}

export interface SkippedCode {
  readonly file: StarlarkFile;
  readonly expressions: readonly Expression[];
  /** The value that a variable of the program has at that place, if it has a value. */
  variable(name: string): Value | undefined;
}

/** A running function, or the top level of a file. */
export interface Frame {
  readonly name: string;
  readonly file: StarlarkFile;
  /** Identifies the running definition, so that recursion can be refused. */
  readonly code: object;
  /** Where in the file the frame is now. */
  offset: number;
}

/** The state of one evaluation: its call stack and the steps that it has used. */
export class Thread {
  readonly frames: Frame[] = [];
  steps = 0;

  constructor(readonly host: Host) {}

  step(count = 1): void {
    this.steps += count;
    if (this.steps > MAX_STEPS) {
      throw new LimitError(`evaluation took more than the limit of ${MAX_STEPS} steps`);
    }
  }

  /** Counts the work of building a value. */
  charge<Charged extends Value>(value: Charged): Charged {
    if (typeof value === "string" || value instanceof List || value instanceof Tuple) {
      const size = sizeOf(value) ?? 0;
      checkSize(size);
      this.step(Math.floor(size / ITEMS_PER_STEP));
    }
    return value;
  }

  call(callee: Value, args: Arguments): Value {
    if (callee instanceof Unknown) return new Unknown(callee.name);
    if (callee instanceof StarlarkObject && callee.call) return callee.call(args, this);
    return fail(`cannot call a ${typeOf(callee)}`);
  }

  /** Runs `body` in a new frame, and adds a traceback to any evaluation error that it throws. */
  within<Result>(frame: Frame, body: () => Result): Result {
    if (this.frames.some(({ code }) => code === frame.code)) {
      fail(`function ${frame.name} called recursively`);
    }
    this.frames.push(frame);
    const payer = setPayer(this);
    try {
      return body();
    } catch (thrown) {
      // Values that hold themselves, and very long chains of calls, overflow the native stack.
      const error =
        thrown instanceof RangeError
          ? new LimitError("values or calls nest too deeply, or grow too large")
          : thrown;
      if (error instanceof EvaluationError && error.traceback.length === 0) {
        error.traceback = this.traceback();
      }
      throw error;
    } finally {
      this.frames.pop();
      setPayer(payer);
    }
  }

  traceback(): TraceEntry[] {
    return this.frames.map(({ name, file, offset }) => ({ name, location: locate(file, offset) }));
  }
}
