import { parentPath } from "@deplark/bazel";
import type { Restriction } from "../contract/capabilities/platforms.ts";
import type { Problem, SourceFile } from "../contract/facts.ts";
import type { Resolution, ResolvedImport } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import type { Language } from "../workspace/language.ts";
import { weakNeeds } from "./weak-needs.ts";

/** The imports of a file as they would be resolved if it were a source of the rule. */
export function resolveImports(language: Language, rule: Rule, path: string): ResolvedImport[] {
  const read = language.reads(path) ? language.facts(path) : undefined;
  return read ? resolveFacts(language, { rule, path, facts: read }).imports : [];
}

/** Refines what was read from a source, and resolves each import by the settings or the language. */
export function resolveFacts(
  language: Language,
  read: SourceFile,
): { problems: readonly Problem[]; imports: ResolvedImport[]; restriction?: Restriction } {
  const resolver = language.resolver();
  const source = { ...read, facts: resolver.refine?.(read) ?? read.facts };
  const overrideOf = language.overrides(language.settings(parentPath(source.path)));
  const file = language.originalOf(source.path) ?? source.path;
  const restriction = resolver.restrictionOf?.(source);
  const imports = source.facts.imports.map((imported): ResolvedImport => {
    const { specifier, line, column, isOptional } = imported;
    const plain = overrideOf(specifier) ?? resolver.resolve(imported, source);
    const found = imported.attributes ? withAttributes(plain, imported.attributes) : plain;
    const isWeak = (isOptional || restriction?.keys.length === 0) && found.kind !== "blocked";
    return {
      site: { specifier, location: { file, line, column } },
      resolution: isWeak ? { kind: "resolved", needs: weakNeeds(found) } : found,
    };
  });
  return { problems: source.facts.problems ?? [], imports, restriction };
}

function withAttributes(resolution: Resolution, attributes: readonly string[]): Resolution {
  if (resolution.kind === "blocked") return resolution;
  if (resolution.kind === "unresolved") return { attributes, ...resolution };
  return { kind: "resolved", needs: resolution.needs.map((need) => ({ attributes, ...need })) };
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
