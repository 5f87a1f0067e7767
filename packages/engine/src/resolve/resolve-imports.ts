import { parentPath } from "@deplark/bazel";
import type { ResolvedImport } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import type { Language } from "../workspace/language.ts";

/** The imports of a file as they would be resolved if it were a source of the rule. */
export function resolveImports(language: Language, rule: Rule, path: string): ResolvedImport[] {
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

/** The imports that the compiler makes for a rule although no source has them. */
export function resolveImplied(language: Language, rule: Rule): ResolvedImport[] {
  const overrideOf = language.overrides(language.settings(rule.target.package));
  return (language.resolver().impliedBy?.(rule) ?? []).map(({ resolution, ...site }) => {
    return { site, resolution: overrideOf(site.specifier) ?? resolution };
  });
}

/** The implied imports of a rule, and those of its sources on disk. */
export function importsOfRule(language: Language, rule: Rule): ResolvedImport[] {
  const sources = rule.sources.filter(({ isOnDisk }) => isOnDisk);
  return [
    ...resolveImplied(language, rule),
    ...sources.flatMap(({ path }) => resolveImports(language, rule, path)),
  ];
}
