import type { Label } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Resolution,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import { DECLARATIONS, JAVASCRIPT } from "./imports.ts";
import { needing } from "./needs.ts";

const SUFFIX = "_types";

/** Loosens the resolution of an import of which only types are taken. */
export function typeImports(view: LanguageView): (found: Resolution, rule: Rule) => Resolution {
  /** Beside each `ts_project`, rules_ts makes a `NAME_types` of nothing but its declarations. */
  const typeTargetsOf = view.remember(({ target, kind }: Rule): readonly Label[] =>
    labelsIn(view.layout, target, kind.deps).filter((label) => {
      return label.endsWith(SUFFIX) && !view.target(label);
    }),
  );

  return (found, rule) => {
    if (found.kind !== "resolved") return found;
    const listed = typeTargetsOf(rule);
    const isDeclared = found.needs.some(({ file = "" }) => DECLARATIONS.test(file));
    if (listed.length === 0 && !isDeclared) return found;
    return needing(
      found.needs.flatMap((need) => {
        if (isDeclared && JAVASCRIPT.test(need.file ?? "")) return weakNeeds(needing([need]));
        const types = listed.filter((label) =>
          need.providers.some((provider) => {
            return label === provider + SUFFIX && view.rule(provider)?.kind.base === "ts_project";
          }),
        );
        return { ...need, alternatives: [...(need.alternatives ?? []), ...types] };
      }),
    );
  };
}
