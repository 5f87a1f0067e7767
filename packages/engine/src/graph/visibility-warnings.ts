import {
  type Diagnostic,
  itemsOfAttribute,
  makeLabel,
  shortLabel,
  type Target,
} from "@deplark/bazel";
import { keywordArgument, locate, type Location } from "@deplark/starlark";
import type { Decision } from "../decide/decision.ts";
import { isHidden, visibilityOf } from "../workspace/visibility.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { callFinder } from "../workspace/written-call.ts";

/** A warning for each new dep that Bazel will refuse, with the line to change. */
export function visibilityWarnings(
  workspace: Workspace,
  { call, additions }: Decision,
): Diagnostic[] {
  return additions.flatMap(({ label, slot, uses: [use] }) => {
    const target = workspace.target(label);
    const importer = slot.receivers[0]?.rule.target;
    if (!call || !use || !target || !isHidden(workspace, target, call.package, importer)) return [];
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
  if (target.macroPackage !== undefined) {
    return [
      `The symbolic macro ${target.call.callee} keeps it private. Let the macro pass its visibility on to it.`,
    ];
  }
  if (value == null) return [`At ${at(target.call.location)}, give it: visibility = [${entry}]`];
  const isOfRepository = value === workspace.layout.root.packageDefaults.default_visibility;
  const file = isOfRepository ? "REPO.bazel" : target.call.location.file;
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
