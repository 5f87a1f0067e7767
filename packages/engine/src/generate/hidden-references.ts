import { type Diagnostic, makeLabel, shortLabel, type Target } from "@deplark/bazel";
import { remedies } from "../graph/visibility-warnings.ts";
import { isHidden } from "../workspace/visibility.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Revision } from "./revision.ts";

/** A warning for each target that a new rule names in an attribute, and that Bazel will refuse. */
export function hiddenReferences(after: Workspace, revision: Revision): Diagnostic[] {
  const pkg = revision.package;
  return [...revision.created.values()].flatMap(({ name, home }) => {
    const rule = after.package(pkg)?.targets.find(({ call }) => call.name === name);
    return Object.entries(home.attributes ?? {}).flatMap(([attribute, value]) => {
      const label = typeof value === "string" ? after.layout.parseLabel(value, pkg) : undefined;
      const target = label && after.target(label);
      if (!rule || !target || !isHidden(after, withVisibility(after, target), pkg)) return [];
      const user = shortLabel(makeLabel(pkg, name));
      return {
        severity: "warning",
        code: "visibility",
        location: rule.call.location,
        message: `${shortLabel(target.label)} is not visible from //${pkg}, so Bazel will refuse it as the ${attribute} of ${user}`,
        details: remedies(after, target, pkg),
      };
    });
  });
}

/**
 * Fills in a target's default visibility. That is safe here, because conventions refer only to
 * known kinds, and those set no visibility of their own.
 */
function withVisibility(workspace: Workspace, target: Target): Target {
  const { attributes } = target;
  if (attributes.visibility != null || "**" in attributes) return target;
  const visibility = workspace.package(target.package)?.defaults.default_visibility ?? [];
  return { ...target, attributes: { ...attributes, visibility } };
}
