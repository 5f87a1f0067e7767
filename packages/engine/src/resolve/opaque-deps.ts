import { forwardedAttribute, type Label, splitLabel } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import { listedDeps } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** The labels behind a dep whose contents deplark cannot see, and that could provide an import. */
export function opaqueProviders(
  workspace: Workspace,
  rule: Rule,
  dep: Label,
  specifier: string,
): Label[] {
  const language = workspace.language(rule.kind.language);
  return [...workspace.broughtBy(dep)].filter((label) => {
    const provider = language.rule(label);
    if (provider) return provider.gaps.length > 0;
    const { repository, package: pkg } = splitLabel(label);
    // A macro that deplark cannot follow may make a target, but not a package.
    if (repository === "" && !workspace.package(pkg)) return false;
    const kind = workspace.target(label)?.kind;
    if (kind !== undefined && forwardedAttribute(kind) !== undefined) return false;
    return language.resolver().couldProvide?.(label, specifier, rule) ?? true;
  });
}

/** Whether a dep could provide an import, itself or through its deps if the compiler sees those. */
export function mayLeadTo(
  workspace: Workspace,
  rule: Rule,
  dep: Label,
  specifier: string,
): boolean {
  const { hasStrictDeps } = workspace.language(rule.kind.language).resolver();
  const labels = new Set([dep]);
  for (const label of labels) {
    if (opaqueProviders(workspace, rule, label, specifier).length > 0) return true;
    if (hasStrictDeps) return false;
    for (const brought of workspace.broughtBy(label)) {
      const below = workspace.rule(brought);
      for (const each of below ? listedDeps(workspace.layout, below) : []) labels.add(each);
    }
  }
  return false;
}
