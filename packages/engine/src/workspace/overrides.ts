import { type Layout, memoize } from "@deplark/bazel";
import type { Resolution } from "../contract/resolution.ts";
import { IGNORE_IMPORTS, RESOLVE, RESOLVE_REGEXP } from "../settings/core-directives.ts";
import type { Settings } from "../settings/settings.ts";

const GROUP = /\$(?:\{(\w+)\}|(\d+)|\$)/g;

/** Gives what the settings say about each import, if they say anything. */
export function overrideFinder(
  layout: Layout,
  language: string,
  settings: Settings,
): (specifier: string) => Resolution | undefined {
  const directives = [RESOLVE, IGNORE_IMPORTS, RESOLVE_REGEXP];
  if (directives.every((each) => each.of(language, settings).length === 0)) return () => undefined;
  return memoize((specifier) => findOverride(layout, language, settings, specifier));
}

function findOverride(
  layout: Layout,
  language: string,
  settings: Settings,
  specifier: string,
): Resolution | undefined {
  const to = (text: string, directory: string): Resolution => {
    const label = layout.parseLabel(text, directory);
    if (label) return { kind: "resolved", needs: [{ providers: [label] }] };
    return { kind: "unresolved", reason: `an override maps it to ${text}, which is not a label` };
  };

  const exact = RESOLVE.of(language, settings).find((each) => each.specifier === specifier);
  if (exact) return to(exact.label, "");
  if (IGNORE_IMPORTS.of(language, settings).some((pattern) => pattern.test(specifier))) {
    return { kind: "resolved", needs: [] };
  }
  for (const { pattern, template, directory } of RESOLVE_REGEXP.of(language, settings)) {
    const match = pattern.matcher(specifier);
    if (!match.find()) continue;
    const text = template.replace(GROUP, (_, name?: string, number?: string) => {
      const group = name ?? number;
      if (group === undefined) return "$";
      const index = /^\d+$/.test(group) ? Number(group) : pattern.namedGroups()[group];
      return index !== undefined && index <= pattern.groupCount() ? (match.group(index) ?? "") : "";
    });
    return to(text, directory);
  }
  return undefined;
}
