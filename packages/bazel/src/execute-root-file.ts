import {
  type Builtin,
  EvaluationError,
  executeFile,
  LimitError,
  Thread,
  UNIVERSE,
  Unknown,
} from "@deplark/interpreter";
import { locate, type StarlarkFile } from "@deplark/starlark";

/** A thread in which the given functions are defined. Other names, and all loads, are unknown. */
export function threadWith(functions: readonly Builtin[]): Thread {
  const byName = new Map(functions.map((each) => [each.name, each]));
  return new Thread({
    predeclared: (name) => byName.get(name) ?? (UNIVERSE.has(name) ? undefined : new Unknown(name)),
    load: (_, symbol) => new Unknown(symbol),
  });
}

/**
 * Runs a file, and leaves out each top-level statement that fails. The file starts again after a
 * failure, so `reset` must undo what it has recorded. Gives whether every statement ran.
 */
export function executeRootFile(file: StarlarkFile, thread: Thread, reset: () => void): boolean {
  const statements = [...file.statements];
  for (;;) {
    try {
      executeFile({ ...file, statements }, thread);
      return statements.length === file.statements.length;
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      if (error instanceof LimitError) return false;
      const line = error.traceback[0]?.location.line ?? 0;
      const failed = statements.findLastIndex(({ start }) => locate(file, start).line <= line);
      if (failed < 0) return false;
      statements.splice(failed, 1);
      reset();
    }
  }
}
