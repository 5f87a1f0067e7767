import { type Diagnostic, makeLabel, shortLabel, startOf, warningAt } from "@deplark/bazel";
import type { Trial } from "../contract/capabilities/generation.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Revision } from "./revision.ts";
import { rewrite } from "./rewrite.ts";

/** Lets the language settle the attributes of each new rule, by trying them in the BUILD file. */
export function completeRules(workspace: Workspace, revision: Revision): Diagnostic[] {
  return [...revision.created].flatMap(([key, rule]) => {
    const { name, home, entries } = rule;
    const trial: Trial = (attributes) => {
      const created = new Map([[key, { ...rule, home: { ...home, attributes } }]]);
      const { path, after } = rewrite(workspace, { ...revision, amendments: new Map(), created });
      const { targets } = workspace.expand(path, after);
      return targets.filter(({ call, role }) => call.name === name && role !== "unfollowed");
    };
    const completion = home.complete?.(trial);
    if (!completion) return [];
    revision.created.set(key, { ...rule, home: { ...home, attributes: completion.attributes } });

    const label = shortLabel(makeLabel(revision.package, name));
    const location = startOf(entries[0]?.path ?? "");
    return completion.warnings.map(({ message, advice }) => {
      const whole = `Bazel will refuse the new rule ${label}: ${message}`;
      return warningAt(location, "incomplete-rule", whole, advice);
    });
  });
}
