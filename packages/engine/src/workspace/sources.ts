import {
  childPath,
  type Condition,
  forwardedAttribute,
  glob,
  itemsOfAttribute,
  type Label,
  type Package,
  pathOfLabel,
  shortLabel,
  stringsOfAttribute,
  type Target,
} from "@deplark/bazel";
import type { Files, KnownKind, Source } from "../contract/rule.ts";
import type { TargetView } from "../contract/view.ts";
import type { Settings } from "../settings/settings.ts";

/** What it takes to follow a label to files. */
export interface Targets extends Pick<TargetView, "layout" | "package" | "target"> {
  analyzers(): readonly { name: string; extensions: readonly string[] }[];
  settings(directory: string): Settings;
  kinds(settings: Settings): { get(kind: string): KnownKind | undefined };
  originalOf(path: string): string | undefined;
}

/** Follows the labels in some attributes of a target to files. */
export function expandFiles(
  workspace: Targets,
  start: Target,
  attributes: readonly string[],
  kind?: KnownKind,
): Files {
  const { layout } = workspace;
  const sources: Source[] = [];
  const includes: Label[] = [];
  const gaps: string[] = [];
  const open = new Set([start]);
  let attribute: string | undefined;

  function addFile(path: string, condition: Condition | undefined, isFile: boolean): void {
    const isOnDisk = isFile || workspace.originalOf(path) !== undefined;
    sources.push({ path, attribute, condition, isOnDisk });
  }

  function addAttribute(target: Target, name: string, outer: Condition | undefined): void {
    for (const { text, condition } of itemsOfAttribute(target.attributes[name])) {
      const label = text === undefined ? undefined : layout.parseLabel(text, target.package);
      // A key is spelled for the package of its select, and would mean another thing elsewhere.
      const inner = target.package === start.package ? condition : undefined;
      if (label === undefined) gaps.push(`only Bazel knows all of its ${name}`);
      else addLabel(label, outer ?? inner);
    }
  }

  function addLabel(label: Label, condition: Condition | undefined): void {
    const path = pathOfLabel(label);
    if (path !== undefined && layout.isFile(path)) return addFile(path, condition, true);
    const target = path === undefined ? undefined : workspace.target(label);
    if (path === undefined) gaps.push(`its source ${shortLabel(label)} is in another repository`);
    else if (target && !open.has(target)) addTarget(target, condition);
    else if (isSourceName(path) || isOutput(path)) addFile(path, condition, false);
    // It may name a target that deplark cannot see, and that may hold anything.
    else
      gaps.push(
        `its source ${shortLabel(label)} is neither a file nor a target that deplark knows`,
      );
  }

  function isSourceName(path: string): boolean {
    const analyzer = workspace.analyzers().find(({ name }) => name === kind?.language);
    return analyzer?.extensions.some((ending) => path.endsWith(ending)) ?? true;
  }

  function isOutput(path: string): boolean {
    return writerOf(path, workspace.package(layout.packageOf(path) ?? "")) !== undefined;
  }

  function addTarget(target: Target, condition: Condition | undefined): void {
    const forwarded = forwardedAttribute(target.kind);
    const { language } = workspace.kinds(workspace.settings(target.package)).get(target.kind) ?? {};
    if (forwarded !== undefined) {
      open.add(target);
      addAttribute(target, forwarded, condition);
      open.delete(target);
    } else if (language !== undefined && language === kind?.language) {
      includes.push(target.label);
    } else {
      const outputs = outputsOf(target);
      for (const path of outputs) addFile(path, condition, false);
      if (outputs.length === 0) gaps.push(`its source ${shortLabel(target.label)} is generated`);
    }
  }

  for (attribute of attributes) addAttribute(start, attribute, undefined);
  attribute = undefined;
  if (kind && Object.hasOwn(start.attributes, "**")) {
    gaps.push("only Bazel knows all of its attributes");
  } else if (kind?.defaultSources && attributes.every((name) => start.attributes[name] == null)) {
    const query = { include: kind.defaultSources, exclude: [], finds: "files" } as const;
    const found = glob(layout, start.package, query);
    if (!found.ok) gaps.push(found.reason);
    else for (const name of found.value) addFile(childPath(start.package, name), undefined, true);
  }
  return { sources, includes, gaps };
}

/** The files that a target says it writes. */
export function outputsOf({ package: pkg, attributes }: Target): string[] {
  if (attributes.out === undefined && attributes.outs === undefined) return [];
  return stringsOfAttribute([attributes.out ?? null, attributes.outs ?? null]).map((name) =>
    childPath(pkg, name.replace(/^(?:@*\/\/[^:]*)?:/, "")),
  );
}

/** The target of a package that says it writes a file. */
export function writerOf(path: string, pkg: Package | undefined): Target | undefined {
  return pkg?.targets.find((target) => outputsOf(target).includes(path));
}
