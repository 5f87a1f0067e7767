import { parentPath } from "@deplark/bazel";
import type { ImportSite, Resolution } from "./analyzer.ts";
import type { Language } from "./language.ts";
import type { Rule } from "./rule.ts";

/** The imports of a file as they would be resolved if it were a source of the rule. */
export function resolveImports(
  language: Language,
  rule: Rule,
  path: string,
): { site: ImportSite; resolution: Resolution }[] {
  const read = language.reads(path) ? language.facts(path) : undefined;
  if (!read) return [];
  const resolver = language.resolver();
  const facts = resolver.refine?.({ rule, path, facts: read }) ?? read;
  const overrideOf = language.overrides(language.settings(parentPath(path)));
  return facts.imports.map((imported) => {
    const { specifier, line, column } = imported;
    return {
      site: { specifier, location: { file: path, line, column } },
      resolution: overrideOf(specifier) ?? resolver.resolve(imported, { rule, path, facts }),
    };
  });
}
