import {
  type AttributeValue,
  type Diagnostic,
  isWithin,
  itemsOfAttribute,
  type Label,
  makeLabel,
  shortLabel,
  splitLabel,
  type Target,
} from "@deplark/bazel";
import { keywordArgument, locate, type Location } from "@deplark/starlark";
import { callFinder } from "../decide.ts";
import type { Decision } from "../decision.ts";
import type { Workspace } from "../workspace.ts";

/** Whether Bazel is sure to refuse a dep on `target` from a package. In doubt, it is not. */
export function isHidden(workspace: Workspace, target: Target, from: string): boolean {
  if (target.package === from || target.role === "unfollowed") return false;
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

function visibilityOf(workspace: Workspace, target: Target): AttributeValue | undefined {
  return (
    target.attributes.visibility ?? workspace.package(target.package)?.defaults.default_visibility
  );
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

/** A warning for each new dep that Bazel will refuse, with the line to change. */
export function visibilityWarnings(
  workspace: Workspace,
  { call, additions }: Decision,
): Diagnostic[] {
  return additions.flatMap(({ label, uses: [use] }) => {
    const target = workspace.target(label);
    if (!call || !use || !target || !isHidden(workspace, target, call.package)) return [];
    return {
      severity: "warning",
      code: "visibility",
      location: use.site.location,
      message: `${shortLabel(label)} is not visible from //${call.package}, so Bazel will refuse this dep`,
      details: remedies(workspace, target, call.package),
    };
  });
}

export function remedies(workspace: Workspace, target: Target, from: string): string[] {
  const entry = `"${makeLabel(from, "__pkg__")}"`;
  const at = ({ file, line }: Location): string => `${file}:${line}`;
  const value = visibilityOf(workspace, target);
  const groups = itemsOfAttribute(value).flatMap(({ text }) => {
    const label = text && workspace.layout.parseLabel(text, target.package);
    const group = label ? workspace.target(label) : undefined;
    if (!group) return [];
    const place = at(placeOf(workspace, group, "packages"));
    return `Or at ${place}, let the packages of ${shortLabel(group.label)} hold "//${from}".`;
  });

  if (target.attributes.visibility != null) {
    return [
      `At ${at(placeOf(workspace, target, "visibility"))}, add ${entry} to its visibility.`,
      ...groups,
    ];
  }
  if (value == null) return [`At ${at(target.call.location)}, give it: visibility = [${entry}]`];
  const { file } = target.call.location;
  const text = workspace.buildText(file);
  const lines = text.ok ? text.value.split("\n") : [];
  const line = lines.findIndex((each) => /^[^#]*\bdefault_visibility\s*=/.test(each)) + 1;
  return [`At ${file}:${line || 1}, add ${entry} to default_visibility.`, ...groups];
}

function placeOf(workspace: Workspace, target: Target, attribute: string): Location {
  const pkg = workspace.package(target.package);
  const call = pkg && callFinder(workspace, pkg)(target.call.open);
  const argument = call && keywordArgument(call.node, attribute);
  return argument ? locate(call.file, argument.start) : target.call.location;
}
