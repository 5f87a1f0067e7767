import type { Kinds } from "@deplark/bazel";
import type { Analyzer } from "../contract/analyzer.ts";
import type { KnownKind } from "../contract/rule.ts";
import { ALIAS_KIND, KIND, MAP_KIND } from "../settings/core-directives.ts";
import type { Settings } from "../settings/settings.ts";

export interface KindTable extends Kinds {
  get(kind: string): KnownKind | undefined;
}

/** The kinds that the analyzers know, and those that the settings add. */
export function kindTable(analyzers: readonly Analyzer[], settings: Settings): KindTable {
  const kinds = new Map<string, KnownKind>();
  const configured = new Set<string>();

  for (const { name: language, kinds: own } of analyzers) {
    for (const [base, kind] of Object.entries(own)) kinds.set(base, { ...kind, language, base });
  }
  for (const { name: language } of analyzers) {
    const lines = KIND.of(language, settings).toReversed();
    for (const base of new Set(lines.map(({ kind }) => kind))) {
      const attributes = (role: "srcs" | "deps"): readonly string[] => {
        const named = lines.filter((line) => line.kind === base && line.role === role);
        if (named.length > 0) return [...new Set(named.map(({ attribute }) => attribute))];
        return kinds.get(base)?.[role] ?? [role];
      };
      const [srcs, deps] = [attributes("srcs"), attributes("deps")];
      kinds.set(base, { ...kinds.get(base), srcs, deps, language, base });
      configured.add(base);
    }
  }
  const mappings = [
    ...MAP_KIND.all(settings).toReversed(),
    ...ALIAS_KIND.all(settings).toReversed(),
  ];
  for (const { from, to } of mappings) {
    const kind = kinds.get(from);
    if (!kind) continue;
    // A macro may not have the default sources of the rule that it stands for.
    kinds.set(to, from === to ? kind : { ...kind, defaultSources: undefined });
    configured.add(to);
  }
  return { get: (kind) => kinds.get(kind), isConfigured: (kind) => configured.has(kind) };
}
