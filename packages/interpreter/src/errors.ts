import type { Location } from "@deplark/starlark";

export interface TraceEntry {
  /** The function that was running, or `<toplevel>`. */
  readonly name: string;
  readonly location: Location;
}

/** Stops evaluation, as `fail()` and every dynamic error do. */
export class EvaluationError extends Error {
  /** The calls that were under way, outermost first. The interpreter fills it in. */
  traceback: readonly TraceEntry[] = [];
}

/** Evaluation needed to look inside a value that is not known. The program may well be right. */
export class UnknownValueError extends EvaluationError {}

/** Evaluation went past a limit. */
export class LimitError extends EvaluationError {}

export function fail(message: string): never {
  throw new EvaluationError(message);
}
