import {
  type AttributeValue,
  isWithin,
  itemsOfAttribute,
  type Label,
  splitLabel,
  type Target,
} from "@deplark/bazel";
import type { Packages } from "./packages.ts";

/**
 * Whether Bazel is sure to refuse a dep on `target` from a package. If in doubt, the answer is no.
 * With the `importer` itself, it can also tell what a symbolic macro hides within one package.
 */
export function isHidden(
  workspace: Packages,
  target: Target,
  from: string,
  importer?: Target,
): boolean {
  const { macroPackage } = target;
  if (target.role === "unfollowed" || (macroPackage ?? target.package) === from) return false;
  if (target.package === from && !importer) return false;
  // A target of a symbolic macro also sees what the package that defines the macro sees.
  const home = importer?.macroPackage;
  if (home !== undefined && !isHidden(workspace, target, home)) return false;
  const { attributes } = target;
  // A macro that deplark has not looked into may set a visibility of its own.
  const kinds = workspace.kinds(workspace.settings(target.package));
  const isPlain =
    target.kind === "alias" || (kinds.get(target.kind) && !kinds.isConfigured(target.kind));
  if (attributes.visibility == null && (!isPlain || "**" in attributes)) return false;
  const groups = new Set<Label>();

  function anyOf(value: AttributeValue | undefined, pkg: string): boolean {
    return itemsOfAttribute(value).some(({ text }) => {
      const label = text && workspace.layout.parseLabel(text, pkg);
      return !label || admits(label);
    });
  }

  function admits(label: Label): boolean {
    const { repository, package: pkg, name } = splitLabel(label);
    if (pkg === "visibility" && /^(?:public|private)$/.test(name)) return name === "public";
    if (name === "__pkg__") return repository === "" && pkg === from;
    if (name === "__subpackages__") return repository === "" && isWithin(from, pkg);
    if (groups.has(label)) return false;
    groups.add(label);
    const group = workspace.target(label);
    if (group?.kind !== "package_group") return true;
    return listsPackage(group.attributes.packages, from) || anyOf(group.attributes.includes, pkg);
  }

  return !anyOf(visibilityOf(workspace, target), target.package);
}

export function visibilityOf(workspace: Packages, target: Target): AttributeValue | undefined {
  const { visibility } = target.attributes;
  // The package's default does not reach into a symbolic macro.
  if (target.macroPackage !== undefined) return visibility ?? undefined;
  return visibility ?? workspace.package(target.package)?.defaults.default_visibility;
}

function listsPackage(value: AttributeValue | undefined, pkg: string): boolean {
  const specs = itemsOfAttribute(value).map(({ text }) => text ?? "public");
  const matches = (spec: string): boolean => {
    const [, path, below] = /^@*\/\/(.*?)(\/?\.\.\.)?$/s.exec(spec) ?? [];
    if (path === undefined) return spec === "public";
    return below ? isWithin(pkg, path) : pkg === path;
  };
  return (
    specs.some(matches) && !specs.some((spec) => spec.startsWith("-") && matches(spec.slice(1)))
  );
}
