import { type Diagnostic, type Label, shortLabel } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import type { Unresolved } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { UNRESOLVED } from "../settings/core-directives.ts";
import type { Language } from "../workspace/language.ts";

export const UNRESOLVED_IMPORT = "unresolved-import";

/** Words the diagnostic for an import that nothing provides, at the level that the settings ask for. */
export function describeUnresolved(
  language: Language,
  rule: Rule,
  { specifier, location }: ImportSite,
  { reason, advice, isDoubtful }: Omit<Unresolved, "kind">,
): Diagnostic[] {
  const [level] = UNRESOLVED.of(language.analyzer.name, language.settings(rule.target.package));
  if (level === "off") return [];
  const kept = `No deps were removed from ${shortLabel(rule.label)}. To map it: ${directiveFor(language, specifier)}`;
  return [
    {
      severity: level === "warn" || (isDoubtful && level === undefined) ? "warning" : "error",
      code: UNRESOLVED_IMPORT,
      location,
      message: `cannot resolve "${specifier}"${reason === undefined ? "" : `; ${reason}`}`,
      details: advice === undefined ? [kept] : [advice, kept],
    },
  ];
}

/** Words the note for an import that one of the `possible` deps may provide. */
export function describeUnexplained(
  language: Language,
  rule: Rule,
  { specifier, location }: ImportSite,
  possible: readonly Label[],
): Diagnostic[] {
  if (UNRESOLVED.of(language.analyzer.name, language.settings(rule.target.package))[0] === "off") {
    return [];
  }
  const source =
    possible.length > 0 ? listOfLabels(possible, " or ") : "a dep that only Bazel knows";
  const message = `cannot tell which dep provides "${specifier}"`;
  const details = [
    `It may come from ${source}, so ${shortLabel(rule.label)} keeps its outside deps. To map it: ${directiveFor(language, specifier)}`,
  ];
  return [{ severity: "note", code: "outside-import", location, message, details }];
}

function directiveFor(language: Language, specifier: string): string {
  return `# deplark:resolve ${language.directiveName} ${specifier} //some:target`;
}

/** The first few labels, for a message. */
export function listOfLabels(labels: readonly Label[], separator = ", "): string {
  const shown = labels.slice(0, 5).map((label) => shortLabel(label));
  return shown.join(separator) + (labels.length > 5 ? ` and ${labels.length - 5} more` : "");
}
