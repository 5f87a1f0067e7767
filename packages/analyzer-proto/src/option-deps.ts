import { type Diagnostic, type Label, shortLabel } from "@deplark/bazel";
import type { LanguageView, Resolution, SourceFile } from "@deplark/engine";
import type { ProtoImport } from "./imports.ts";
import { listedDeps } from "./listed-deps.ts";

/**
 * Warns of a dep in the wrong attribute. Bazel checks `import option` against `option_deps`, and
 * any other import against `deps`. The engine accepts either attribute, and writes only to `deps`.
 */
export function misplacedDep(
  view: LanguageView,
  { specifier, isOption, line, column }: ProtoImport,
  { rule, path }: SourceFile,
  resolution: Resolution,
): Diagnostic | undefined {
  const { label, target } = rule;
  if (resolution.kind !== "resolved" || !(isOption || target.attributes.option_deps)) return;
  const providers = resolution.needs.flatMap((need) => need.providers);
  const accepted = [...providers, ...resolution.needs.flatMap((need) => need.alternatives ?? [])];
  const listedIn = (attribute: string): Label[] =>
    [...listedDeps(view, rule, [attribute])].filter((dep) => accepted.includes(dep));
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
