import { type Diagnostic, shortLabel, type Target } from "@deplark/bazel";
import type { Decision } from "../decide/decision.ts";
import { isTestOnly } from "../workspace/attributes.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** A warning for each new dep that Bazel will refuse because only tests may have it. */
export function testOnlyWarnings(workspace: Workspace, { additions }: Decision): Diagnostic[] {
  return additions.flatMap(({ label, slot, uses: [use] }) => {
    const provider = workspace.target(label);
    if (!use || !provider || !isTestOnly(workspace, provider)) return [];
    const importer = slot.receivers.find(({ rule }) => isShipped(workspace, rule.target))?.rule;
    if (!importer) return [];
    const { file, line } = importer.target.call.location;
    return {
      severity: "warning",
      code: "testonly",
      location: use.site.location,
      message: `${shortLabel(label)} is testonly and ${shortLabel(importer.label)} is not, so Bazel will refuse this dep`,
      details: [`Drop the import, or at ${file}:${line}, give the rule: testonly = True`],
    };
  });
}

/** Whether a target is sure not to be `testonly`. A macro that was not followed may make it so. */
function isShipped(workspace: Workspace, target: Target): boolean {
  const { kind, attributes } = target;
  const isOpaque = workspace.kinds(workspace.settings(target.package)).isConfigured(kind);
  const isUnknown = "**" in attributes || typeof (attributes.testonly ?? false) === "object";
  return !isOpaque && !isUnknown && !kind.endsWith("_test") && !isTestOnly(workspace, target);
}
