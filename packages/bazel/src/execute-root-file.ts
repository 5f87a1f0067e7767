import {
  type Builtin,
  executeFile,
  LimitError,
  Thread,
  UNIVERSE,
  Unknown,
} from "@deplark/interpreter";
import type { StarlarkFile } from "@deplark/starlark";

/** A thread in which the given functions are defined. Other names, and all loads, are unknown. */
export function threadWith(functions: readonly Builtin[]): Thread {
  const byName = new Map(functions.map((each) => [each.name, each]));
  return new Thread({
    predeclared: (name) => byName.get(name) ?? (UNIVERSE.has(name) ? undefined : new Unknown(name)),
    load: (_, symbol) => new Unknown(symbol),
  });
}

/** Runs a file, and goes on after a top-level statement that fails. Gives whether all of them ran. */
export function executeRootFile(file: StarlarkFile, thread: Thread): boolean {
  let isWhole = true;
  try {
    executeFile(file, thread, () => (isWhole = false));
    return isWhole;
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}
