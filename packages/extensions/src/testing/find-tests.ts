import type { Diagnostic } from "@deplark/bazel";
import { arrange, Lines, type Location } from "@deplark/engine";
import { StarlarkFunction } from "@deplark/interpreter";
import type { Extensions } from "../load-extensions.ts";

export interface TestFunction {
  readonly name: string;
  readonly function: StarlarkFunction;
  readonly location: Location;
}

/** Loads the test files, and gives their functions whose names start with `prefix`, in order. */
export function findTests(
  { testFiles, modules }: Extensions,
  prefix: "test_" | "bench_",
): { tests: TestFunction[]; errors: Diagnostic[] } {
  const tests: TestFunction[] = [];
  const errors: Diagnostic[] = [];
  for (const path of testFiles) {
    const globals = modules.run(path);
    if (!globals.ok) errors.push(globals.diagnostic);
    const text = modules.texts.get(path) ?? "";
    for (const [name, value] of globals.ok ? globals.value : []) {
      if (!name.startsWith(prefix) || !(value instanceof StarlarkFunction)) continue;
      const start = text.search(new RegExp(`^(def\\s+)?${name}\\b`, "m"));
      const position = new Lines(text).position(Math.max(start, 0));
      tests.push({ name, function: value, location: { file: path, ...position } });
    }
  }
  return { tests, errors: arrange(errors) };
}
