import { EvaluationError, executeFile, UnknownValueError } from "@deplark/interpreter";
import type { Diagnostic } from "./diagnostic.ts";
import { describeFailure } from "./evaluation-failure.ts";
import type { Loader } from "./loader.ts";
import { PackageBuilder } from "./package-builder.ts";
import { parentPath } from "./paths.ts";
import { type Outcome, parseStarlark } from "./starlark-files.ts";
import type { Kinds, Package } from "./target.ts";

/**
 * Evaluates a BUILD file to its targets. If it `traces`, it also finds what feeds the deps of the
 * targets that macros make, for which each macro runs several times.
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
      defaults: {},
      broken: true,
      diagnostics,
    };
  };
  const file = parseStarlark(buildFile, text);
  if (!file.ok) return broken(file.diagnostic);

  const builder = new PackageBuilder(loader, path, kinds, traces);
  try {
    executeFile(file.value, builder.thread);
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    if (error instanceof UnknownValueError) {
      error.message = `this depends on ${error.message}, which only Bazel knows`;
    }
    const consequence = `${buildFile} is left as it is, and so are deps on its targets.`;
    return broken(...builder.diagnostics, describeFailure(error, buildFile, consequence));
  }
  const { targets, defaults } = builder;
  const partialCalls = [...builder.partialCalls];
  const diagnostics = [...builder.diagnostics];
  return { path, buildFile, targets, partialCalls, defaults, broken: false, diagnostics };
}
