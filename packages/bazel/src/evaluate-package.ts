import { EvaluationError, executeFile, UnknownValueError } from "@deplark/interpreter";
import type { Diagnostic } from "./diagnostic.ts";
import { describeFailure } from "./evaluation-failure.ts";
import type { Loader } from "./loader.ts";
import { findNamesakes } from "./namesakes.ts";
import { PackageBuilder } from "./package-builder.ts";
import { parentPath } from "./paths.ts";
import { type Outcome, parseStarlark } from "./starlark-files.ts";
import type { Kinds, Package } from "./target.ts";

/**
 * Evaluates a BUILD file to its targets. With `traces`, it also finds which arguments of each macro
 * call reach the deps of its targets. That is slower, since each macro then runs several times.
 */
export function evaluatePackage(
  loader: Loader,
  buildFile: string,
  text: Outcome<string>,
  kinds: Kinds,
  traces: boolean,
): Package {
  const path = parentPath(buildFile);
  const broken = (...diagnostics: Diagnostic[]): Package => {
    return {
      path,
      buildFile,
      targets: [],
      partialCalls: [],
      unseenCalls: [],
      defaults: {},
      broken: true,
      diagnostics,
    };
  };
  const file = parseStarlark(buildFile, text);
  if (!file.ok) return broken(file.diagnostic);

  let builder = new PackageBuilder(loader, path, kinds, traces);
  try {
    executeFile(file.value, builder.thread);
    if (builder.expander.hasSkippedFinalizer) {
      builder = new PackageBuilder(loader, path, kinds, traces, builder.targets);
      executeFile(file.value, builder.thread);
    }
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    if (error instanceof UnknownValueError) {
      error.message = `this depends on ${error.message}, which only Bazel knows`;
    }
    const consequence = `${buildFile} is left as it is, and so are deps on its targets.`;
    return broken(...builder.diagnostics, describeFailure(error, buildFile, consequence));
  }
  const namesakes = new Set(findNamesakes(builder.targets, kinds));
  return {
    path,
    buildFile,
    targets: [...namesakes, ...builder.targets.filter((target) => !namesakes.has(target))],
    partialCalls: [...builder.partialCalls, ...[...namesakes].map(({ call }) => call.open)],
    unseenCalls: builder.unseenCalls,
    defaults: builder.defaults,
    broken: false,
    diagnostics: [...builder.diagnostics],
  };
}
