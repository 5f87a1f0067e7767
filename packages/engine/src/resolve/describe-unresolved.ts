import { type Diagnostic, shortLabel } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import type { Rule } from "../contract/rule.ts";
import { UNRESOLVED } from "../settings/core-directives.ts";
import type { Language } from "../workspace/language.ts";

export const UNRESOLVED_IMPORT = "unresolved-import";

/** Words the diagnostic for an import that nothing provides, at the level that the settings ask for. */
export function describeUnresolved(
  language: Language,
  rule: Rule,
  { specifier, location }: ImportSite,
  { reason, advice }: { readonly reason?: string; readonly advice?: string },
): Diagnostic[] {
  const [level] = UNRESOLVED.of(language.analyzer.name, language.settings(rule.target.package));
  if (level === "off") return [];
  const directive = `# deplark:resolve ${language.directiveName} ${specifier} //some:target`;
  const kept = `No deps were removed from ${shortLabel(rule.label)}. To map it: ${directive}`;
  return [
    {
      severity: level === "warn" ? "warning" : "error",
      code: UNRESOLVED_IMPORT,
      location,
      message: `cannot resolve "${specifier}"${reason === undefined ? "" : `; ${reason}`}`,
      details: advice === undefined ? [kept] : [advice, kept],
    },
  ];
}
