import { type Label, shortLabel } from "@deplark/bazel";
import { locate } from "@deplark/starlark";
import type { Rule } from "../../contract/rule.ts";
import type { ResolvedRule } from "../../resolve/resolved-rule.ts";
import { stringsAnywhere } from "../../workspace/attributes.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { WrittenCall } from "../../workspace/written-call.ts";
import type { SlotEntry } from "../slot.ts";
import { explanationOf } from "./comments.ts";
import { dataFilesOf } from "./data-files.ts";
import { mentionOf } from "./mentions.ts";

const LOCATION = /\$\((?:location|execpath|rootpath|rlocationpath)s?\s+([^\s)]+)\s*\)/g;

/**
 * Looks for a sign that an entry is needed although no source imports it. The result completes
 * "It stays because …". Only entries that would otherwise be removed are worth the search.
 */
export function findEvidence(
  workspace: Workspace,
  call: WrittenCall,
  entry: SlotEntry,
  users: readonly ResolvedRule[],
): string | undefined {
  const comment = explanationOf(call, entry);
  if (comment) return `of the comment on line ${locate(call.file, comment.start).line}`;
  for (const resolved of users) {
    const reason =
      expansionOf(workspace, resolved.rule, entry.label) ??
      loadingOf(workspace, resolved, entry.label);
    if (reason !== undefined) return reason;
  }
  return undefined;
}

/** Bazel refuses a `$(location X)` in a target that does not list X. */
function expansionOf(workspace: Workspace, { target }: Rule, dep: Label): string | undefined {
  const siblings = workspace.package(target.package)?.targets ?? [];
  const user = siblings.find((each) => {
    if (each.call.open !== target.call.open) return false;
    return stringsAnywhere(Object.values(each.attributes))
      .flatMap((text) => [...text.matchAll(LOCATION)])
      .some(([, text = ""]) => workspace.layout.parseLabel(text, each.package) === dep);
  });
  return user && `${shortLabel(user.label)} asks Bazel for its location`;
}

function loadingOf(workspace: Workspace, resolved: ResolvedRule, dep: Label): string | undefined {
  const { rule, deps, uses } = resolved;
  const resolver = workspace.language(rule.kind.language).resolver();
  if (!resolver.mentionsIn) return undefined;
  const used = uses
    .flatMap(({ need }) => need.providers)
    .concat(
      deps
        .map(({ label }) => label)
        .filter((label) => uses.some(({ need }) => workspace.satisfies(label, need))),
    );
  return (
    mentionOf(workspace, resolved, dep) ??
    resolver.evidenceFor?.(dep, rule, {
      used: [...new Set(used)],
      data: dataFilesOf(workspace, resolved),
    })
  );
}
