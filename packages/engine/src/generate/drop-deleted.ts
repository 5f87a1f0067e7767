import { type Diagnostic, type Label, pathFrom, pathOfLabel, shortLabel } from "@deplark/bazel";
import { commentsOnLines, isKeyword, locate, type Location } from "@deplark/starlark";
import type { Rule } from "../contract/rule.ts";
import { isKept } from "../workspace/keep.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isMade, possibleMaker } from "./generators.ts";
import type { Homes } from "./homes.ts";
import type { Revisions } from "./revision.ts";
import { stringsIn } from "./written-sources.ts";

const KEEP_OR_DELETE = "Delete it by hand, or begin a comment on its line with: # keep:";

/** Removes deleted files from a rule's sources, and reports any that cannot be removed. */
export function dropDeleted(
  workspace: Workspace,
  revisions: Revisions,
  homes: Homes,
  rule: Rule,
): Diagnostic[] {
  const { language } = homes;
  const { layout } = workspace;
  const {
    package: pkg,
    call: { isMacro, location },
  } = rule.target;
  const code = rule.sources.map(({ path }) => path).filter((path) => language.reads(path));
  const gone = [...code, ...homes.otherFilesOf(rule)].filter(
    (path) => !layout.entry(path) && !isMade(workspace, homes, rule, path),
  );
  const call = gone.length > 0 ? revisions.callOf(rule) : undefined;
  if (!call || isKept(call.file, call.node)) return [];

  const diagnostics: Diagnostic[] = [];
  const unseen = new Set(gone);
  const named = call.node.arguments
    .filter(isKeyword)
    .filter(({ name }) => isMacro || [rule.kind.srcs, rule.kind.assets].flat().includes(name.name));
  for (const argument of revisions.editableCall(rule) ? named : []) {
    for (const { node, list } of stringsIn(argument.value)) {
      const label = layout.parseLabel(node.value, pkg);
      const path = label && pathOfLabel(label);
      if (!label || !path || !gone.includes(path)) continue;
      unseen.delete(path);
      if ([argument, node, list ?? node].some((each) => isKept(call.file, each))) continue;
      const maker = possibleMaker(workspace, language, rule, path);
      const stay = (reason: string, advice: string): void => {
        diagnostics.push(missing(locate(call.file, node.start), node.value, reason, advice));
      };
      if (commentsOnLines(call.file, node).length > 0) {
        stay("a comment is on its line", "Delete the line, or begin the comment with: # keep:");
      } else if (maker) {
        stay(
          `${shortLabel(maker.label)}, of the kind ${maker.kind}, may generate it`,
          KEEP_OR_DELETE,
        );
      } else if (!list && isMainstay(rule, label, gone)) {
        stay("the rule has other sources that go with it", "Restore it, or change the rule.");
      } else {
        const amendment = revisions.amend(rule, call);
        const { removed } = amendment;
        amendment.hasLostTests = code.every((each) => gone.includes(each) && homes.isTest(each));
        if (!removed.some((each) => each.node === node))
          removed.push({ argument, node, list, label });
      }
    }
  }
  if (named.some((argument) => isKept(call.file, argument))) return diagnostics;
  const reason = "a variable, a loop, a macro or another target supplies it";
  for (const path of unseen) {
    const name = layout.packageOf(path) === pkg ? pathFrom(pkg, path) : path;
    diagnostics.push(missing(location, name, reason, "Delete it by hand."));
  }
  return diagnostics;
}

function missing(location: Location, file: string, reason: string, advice: string): Diagnostic {
  const message = `${file} does not exist, but it stays because ${reason}`;
  return { severity: "warning", code: "missing-source", location, message, details: [advice] };
}

/** Whether a file is the first source of a rule that has others left, such as its interface. */
function isMainstay({ sources, includes }: Rule, file: Label, gone: readonly string[]): boolean {
  const hasOthers = includes.length > 0 || sources.some(({ path }) => !gone.includes(path));
  return hasOthers && sources[0]?.path === pathOfLabel(file);
}
