import { type Diagnostic, type Layout, shortLabel } from "@deplark/bazel";
import { type SourceFile, labelsIn, type Resolution } from "@deplark/engine";
import type { ProtoImport } from "./imports.ts";

/**
 * Bazel holds `import option` against `option_deps` and any other import against `deps`. Either
 * attribute satisfies the engine, which writes only to `deps`, so a dep in the wrong one is reported.
 */
export function misplacedDep(
  layout: Layout,
  { specifier, isOption, line, column }: ProtoImport,
  { rule: { label, target }, path }: SourceFile,
  resolution: Resolution,
): Diagnostic | undefined {
  if (resolution.kind !== "resolved" || !(isOption || target.attributes.option_deps)) return;
  const providers = resolution.needs.flatMap((need) => need.providers);
  const listedIn = (attribute: string): typeof providers =>
    labelsIn(layout, target, [attribute]).filter((dep) => providers.includes(dep));
  const [right, wrong] = isOption ? ["option_deps", "deps"] : ["deps", "option_deps"];
  const [dep] = [...listedIn(wrong), ...(isOption ? providers : [])];
  if (!dep || providers.includes(label) || listedIn(right).length > 0) return;
  return {
    severity: "warning",
    code: "misplaced-dep",
    location: { file: path, line, column },
    message: `this import of "${specifier}" needs ${shortLabel(dep)} in ${right}`,
    details: [`In ${shortLabel(label)}, move it there from ${wrong}.`],
  };
}
