import { isWithin } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  type Need,
  type Resolution,
  type Rule,
} from "@deplark/engine";
import { needing } from "./needs.ts";
import type { Npm } from "./npm.ts";
import { packageNameOf, parseLink } from "./package-names.ts";

/**
 * `paths` often lead an editor to the sources of a package that the build takes from its link. The
 * function that this returns corrects the resolution of such an import. A listed link satisfies the
 * import, and a declared link is added where the rule may not depend on the sources.
 */
export function linkResolver(
  view: LanguageView,
  npm: Npm,
): (found: Resolution, specifier: string, rule: Rule) => Resolution {
  const linkAt = view.remember(parseLink);

  const listedLinksOf = view.remember(({ target, kind }: Rule) =>
    labelsIn(view.layout, target, kind.deps)
      .map(linkAt)
      .filter((link) => link !== undefined)
      .filter(({ label, directory, name }) => {
        if (!isWithin(target.package, directory)) return false;
        return (npm.linkOf(directory, name) ?? view.target(label)) !== undefined;
      }),
  );

  function declaredLink(specifier: string, { target }: Rule): Need | undefined {
    const name = packageNameOf(specifier);
    return npm.linkOf(target.package, name) === undefined
      ? npm.linkedByHand(target.package, name)
      : npm.needOf(target.package, name);
  }

  function isOutOfReach({ providers, file }: Need, rule: Rule): boolean {
    if (file === undefined || providers.length === 0) return false;
    return providers.every((label) => {
      const target = view.target(label);
      return target !== undefined && view.isHidden(target, rule.target.package);
    });
  }

  return (found, specifier, rule) => {
    if (found.kind === "blocked") return found;
    if (found.kind === "resolved" && found.needs.every(({ file }) => file === undefined)) {
      return found;
    }
    const listed = listedLinksOf(rule).find(({ name }) => isWithin(specifier, name))?.label;
    if (found.kind === "unresolved") {
      const link = listed ? { providers: [listed] } : declaredLink(specifier, rule);
      return link ? needing([{ ...link, file: found.file }]) : found;
    }
    if (!listed && !found.needs.some((need) => isOutOfReach(need, rule))) return found;
    const needs = found.needs.map((need): Need => {
      if (need.file === undefined) return need;
      if (listed) return { ...need, alternatives: [listed] };
      const link = isOutOfReach(need, rule) ? declaredLink(specifier, rule) : undefined;
      if (!link) return need;
      const alternatives = [...(link.alternatives ?? []), ...need.providers];
      return { providers: link.providers, alternatives, file: need.file };
    });
    return needing(needs);
  };
}
