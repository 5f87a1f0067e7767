import type { LanguageView, Resolution, Rule } from "@deplark/engine";
import type { PythonImport } from "./imports.ts";
import type { OutsidePackages } from "./outside/packages.ts";
import { PYI_DEPS } from "./settings.ts";

/** The deps that only a type checker needs. */
export interface TypeDeps {
  /** The attributes in which a dep satisfies an import, and first the one that a new dep goes to. */
  attributesFor(imported: Pick<PythonImport, "isTypeOnly">, rule: Rule): readonly string[];
  /** Adds the needs of the stubs for an outside package, in a workspace that tracks such deps. */
  withStubs(resolution: Resolution, rule: Rule): Resolution;
}

export function typeDepsOf(view: LanguageView, outside: OutsidePackages): TypeDeps {
  const settingFor = ({ target }: Rule): boolean | undefined =>
    PYI_DEPS.get(view.settings(target.package));
  // Older versions of rules_python refuse `pyi_deps`, so it takes a setting or an example.
  const hasExample = view.summarize(
    "pyi_deps",
    ({ target }) => (target.attributes.pyi_deps == null ? [] : [true]),
    (examples) => examples.length > 0,
  );

  const attributesFor: TypeDeps["attributesFor"] = ({ isTypeOnly }, rule) => {
    const atRunTime = rule.kind.deps.filter((name) => name !== "pyi_deps");
    if (!isTypeOnly) return atRunTime;
    const isApart = settingFor(rule) ?? hasExample();
    return isApart ? ["pyi_deps", ...atRunTime] : [...atRunTime, "pyi_deps"];
  };

  return {
    attributesFor,
    withStubs(resolution, rule) {
      if (resolution.kind !== "resolved") return resolution;
      const stubs = resolution.needs
        .flatMap(({ providers }) => (providers.length === 1 ? providers : []))
        .flatMap((label) => outside.stubsFor(label, rule));
      if (stubs.length === 0 || (settingFor(rule) === undefined && !hasExample()))
        return resolution;
      const attributes = attributesFor({ isTypeOnly: true }, rule);
      const needs = [...resolution.needs, ...stubs.map((need) => ({ ...need, attributes }))];
      return { kind: "resolved", needs };
    },
  };
}
