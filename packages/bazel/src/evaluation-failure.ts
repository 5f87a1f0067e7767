import type { EvaluationError } from "@deplark/interpreter";
import { formatLocation } from "@deplark/starlark";
import { type Diagnostic, errorAt, startOf } from "./diagnostic.ts";

/** Places an error where it arose, with the calls that led there from `file`. */
export function describeFailure(
  error: EvaluationError,
  file: string,
  consequence: string,
): Diagnostic {
  const location = error.traceback.at(-1)?.location ?? startOf(file);
  const callers = error.traceback
    .slice(0, -1)
    .map((entry, index) => {
      return `in ${error.traceback[index + 1]?.name}, called at ${formatLocation(entry.location)}`;
    })
    .reverse();
  return errorAt(location, "evaluation", error.message, ...callers, consequence);
}
