import { type Diagnostic, type Label, pathOfLabel, shortLabel, type Target } from "@deplark/bazel";
import {
  commentsAbove,
  commentsOnLines,
  type Expression,
  type ListExpression,
  locate,
  type StringLiteral,
  termsOf,
} from "@deplark/starlark";
import { isKept } from "../keep.ts";
import type { Language } from "../language.ts";
import { labelsIn, type Rule } from "../rule.ts";
import type { Workspace } from "../workspace.ts";
import type { Amendment, Revisions } from "./revision.ts";

/** Takes files that are gone out of the rules of a package. */
export function dropDeleted(
  workspace: Workspace,
  revisions: Revisions,
  language: Language,
  pkg: string,
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const rule of language.rulesIn(pkg)) {
    const gone = rule.sources
      .map(({ path }) => path)
      .filter(
        (path) =>
          !workspace.layout.entry(path) &&
          language.reads(path) &&
          !mayBeMade(workspace, rule, path),
      );
    const call = gone.length > 0 ? revisions.editableCall(rule) : undefined;
    if (!call) continue;

    for (const argument of call.node.arguments) {
      if (argument.kind !== "keyword" || isKept(call.file, argument)) continue;
      if (!rule.target.call.isMacro && !rule.kind.srcs.includes(argument.name.name)) continue;
      for (const { node, list } of stringsIn(argument.value)) {
        const label = workspace.layout.parseLabel(node.value, pkg);
        if (!label || !gone.includes(pathOfLabel(label) ?? "") || isKept(call.file, node)) continue;
        const [reason, ...details] =
          commentsOnLines(call.file, node).length > 0
            ? ["a comment is on its line", "Delete the line, or begin the comment with: # keep:"]
            : !list && isMainstay(rule, label, gone)
              ? ["the rule has other sources that go with it", "Restore it, or change the rule."]
              : [];
        if (reason !== undefined) {
          const message = `${node.value} does not exist, but it stays because ${reason}`;
          const location = locate(call.file, node.start);
          diagnostics.push({
            severity: "warning",
            code: "missing-source",
            location,
            message,
            details,
          });
          continue;
        }
        const { removed } = revisions.amend(rule, call);
        if (!removed.some((each) => each.node === node))
          removed.push({ argument, node, list, label });
      }
    }
  }
  return diagnostics;
}

/** Whether a file is the first source of a rule that has others left, such as its interface. */
function isMainstay({ sources, includes }: Rule, file: Label, gone: readonly string[]): boolean {
  const hasOthers = includes.length > 0 || sources.some(({ path }) => !gone.includes(path));
  return hasOthers && sources[0]?.path === pathOfLabel(file);
}

/** The strings of a value that is one, or holds them in lists, also in the branches of a select. */
function stringsIn(value: Expression): { node: StringLiteral; list?: ListExpression }[] {
  if (value.kind === "string") return [{ node: value }];
  return termsOf(value).flatMap((term) => {
    if (term.kind === "list") {
      return term.items.flatMap((node) => (node.kind === "string" ? { node, list: term } : []));
    }
    const isSelect =
      term.kind === "call" && term.callee.kind === "identifier" && term.callee.name === "select";
    const dict = isSelect ? term.arguments[0]?.value : undefined;
    const branches = dict?.kind === "dict" ? dict.entries.map((entry) => entry.value) : [];
    return branches.filter(({ kind }) => kind !== "string").flatMap(stringsIn);
  });
}

/**
 * Whether some target may write a missing file. A rule need not say what it writes, but it nearly
 * always names it after itself or after a file that it reads.
 */
function mayBeMade(workspace: Workspace, holder: Rule, path: string): boolean {
  const stemOf = (each: string): string =>
    each.replace(/(?:[._-](?:pb|gen|generated))?(?:\.[^./]*)*$/, "");
  const pkg = workspace.package(workspace.layout.packageOf(path) ?? "");
  if (!pkg || pkg.broken) return true;
  return pkg.targets.some((target) => {
    if (target.call.open === holder.target.call.open && !target.call.isMacro) return false;
    const rule = workspace.ruleOf(target);
    if (rule) {
      const stem = path.replace(/(?:\.d)?\.[^./]*$/, ".");
      const isCompiled = rule !== holder && /\.[cm]?js$|\.d\.[cm]?ts$/.test(path);
      return isCompiled && rule.sources.some((each) => each.isOnDisk && each.path.startsWith(stem));
    }
    const attributes = Object.keys(target.attributes).filter((name) => !/deps$|^data$/.test(name));
    return labelsIn(workspace.layout, target, attributes).some((label) => {
      const named = pathOfLabel(label) ?? "";
      if (named === path)
        return !labelsIn(workspace.layout, target, ["srcs", "src"]).includes(label);
      return target.call.open !== holder.target.call.open && stemOf(named) === stemOf(path);
    });
  });
}

/** Deletes each rule that has lost its last source, if nothing speaks against it, and reports it. */
export function settleEmptied(workspace: Workspace, revisions: Revisions): Diagnostic[] {
  const emptied = [...revisions.all.values()]
    .flatMap(({ amendments }) => [...amendments.values()])
    .filter(isEmptied);
  const obstacles = new Map<Amendment, string>();
  const targets =
    emptied.length === 0
      ? []
      : workspace.directories().flatMap((path) => workspace.package(path)?.targets ?? []);
  const isOf = ({ rule }: Amendment, target: Target): boolean =>
    target.package === rule.target.package && target.call.open === rule.target.call.open;
  const users = new Map(
    emptied.map((each) => [each, usersOf(workspace, targets, (target) => isOf(each, target))]),
  );

  // A rule that stays holds on to those that it uses.
  for (let before = -1; obstacles.size > before;) {
    before = obstacles.size;
    const going = emptied.filter((each) => !obstacles.has(each));
    for (const each of going) {
      const user = users.get(each)?.find((target) => !going.some((other) => isOf(other, target)));
      const obstacle = user
        ? `${shortLabel(user.label)} depends on it`
        : ownObstacle(workspace, each);
      if (obstacle !== undefined) obstacles.set(each, obstacle);
    }
  }

  return emptied.map((amendment) => {
    const obstacle = obstacles.get(amendment);
    const { label, target } = amendment.rule;
    amendment.isDeleted = obstacle === undefined;
    // An attribute that must hold one file cannot be left empty.
    if (obstacle !== undefined && amendment.removed.some(({ list }) => !list)) {
      amendment.removed.length = 0;
    }
    return {
      severity: obstacle === undefined ? "note" : "warning",
      code: "empty-rule",
      location: target.call.location,
      message: `${shortLabel(label)} has no sources left${obstacle === undefined ? ", so it goes" : `, but it stays because ${obstacle}`}`,
      details: obstacle === undefined ? [] : ["Delete the rule, or give it a source."],
    };
  });
}

function isEmptied({ rule, added, removed }: Amendment): boolean {
  const gone = new Set(removed.map(({ label }) => pathOfLabel(label)));
  const hasOthers = added.length + rule.gaps.length + rule.includes.length + rule.assets.length > 0;
  return removed.length > 0 && !hasOthers && rule.sources.every(({ path }) => gone.has(path));
}

function usersOf(
  workspace: Workspace,
  targets: readonly Target[],
  isOwn: (target: Target) => boolean,
): Target[] {
  const labels = new Set<Label>(targets.filter(isOwn).map(({ label }) => label));
  return targets.filter((target) => {
    const attributes = Object.keys(target.attributes).filter((name) => name !== "name");
    return (
      !isOwn(target) &&
      labelsIn(workspace.layout, target, attributes).some((label) => labels.has(label))
    );
  });
}

function ownObstacle(workspace: Workspace, { call, rule }: Amendment): string | undefined {
  if (
    [...commentsAbove(call.file, call.node), ...commentsOnLines(call.file, call.node)].length > 0
  ) {
    return "it has a comment";
  }
  if (rule.target.call.isMacro) return "its macro may make other targets too";
  const broken = workspace
    .directories()
    .map((path) => workspace.package(path))
    .find((pkg) => pkg?.broken);
  return broken && `${broken.buildFile}, which could not be evaluated, may depend on it`;
}
