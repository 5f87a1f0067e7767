import { type Diagnostic, type Label, pathOfLabel, shortLabel, splitLabel } from "@deplark/bazel";
import { commentsAbove, commentsOnLines, isKeyword } from "@deplark/starlark";
import { isKept } from "../workspace/keep.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { findFollowers, isDrafted } from "./followers.ts";
import { isSameCall } from "./generators.ts";
import { labelsAnywhere, type Mention } from "./mentions.ts";
import type { Amendment, Revisions } from "./revision.ts";
import { stringsIn } from "./written-sources.ts";

/**
 * Deletes each rule that has lost its last source, unless something still needs the rule. Either
 * outcome is reported.
 */
export function settleEmptied(workspace: Workspace, revisions: Revisions): Diagnostic[] {
  const leaders = [...revisions.all.values()]
    .flatMap(({ amendments }) => [...amendments.values()])
    .filter(isEmptied);
  const followers = findFollowers(workspace, revisions, leaders);
  const emptied = [...leaders, ...followers.keys()];
  const obstacles = new Map<Amendment, string>();
  const users = new Map(emptied.map((each) => [each, usersOf(workspace, revisions, each)]));

  // A rule that stays needs its own deps to stay, so repeat until no more rules are held back.
  for (let before = -1; obstacles.size > before;) {
    before = obstacles.size;
    const going = emptied.filter((each) => !obstacles.has(each));
    for (const each of going) {
      const user = users.get(each)?.find((mention) => {
        const { target } = mention;
        if (target && going.some(({ rule }) => isSameCall(rule.target, target))) return false;
        return !manifestEntry(workspace, revisions, mention);
      });
      const held = followers
        .get(each)
        ?.map((leader) => obstacles.get(leader))
        .find(Boolean);
      const obstacle = held ?? (user ? `${user.by} depends on it` : ownObstacle(workspace, each));
      if (obstacle !== undefined) obstacles.set(each, obstacle);
    }
  }

  // A follower that stays has lost nothing, so there is nothing to say about it.
  const reported = emptied.filter((each) => !(followers.has(each) && obstacles.has(each)));
  return reported.map((amendment) => {
    const obstacle = obstacles.get(amendment);
    const { label, target } = amendment.rule;
    amendment.isDeleted = obstacle === undefined;
    for (const mention of amendment.isDeleted ? (users.get(amendment) ?? []) : []) {
      const found = manifestEntry(workspace, revisions, mention);
      if (found) revisions.amend(found.rule, found.call).removed.push(found.entry);
    }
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

function isEmptied({ rule, added, removed, hasLostTests }: Amendment): boolean {
  const gone = new Set(removed.map(({ label }) => pathOfLabel(label)));
  // A test without sources of its own tests nothing, although it still includes its library.
  const includes = hasLostTests && rule.kind.isLeaf ? [] : rule.includes;
  const hasOthers = added.length + rule.gaps.length + includes.length + rule.assets.length > 0;
  return removed.length > 0 && !hasOthers && rule.sources.every(({ path }) => gone.has(path));
}

/**
 * Finds the mentions of a rule, and of targets that its macro may make unseen, such as
 * `NAME_types`.
 */
function usersOf(workspace: Workspace, revisions: Revisions, { rule }: Amendment): Mention[] {
  const { package: pkg, name } = rule.target;
  const isOwn = (label: Label): boolean => {
    const parts = splitLabel(label);
    if (parts.repository !== "" || parts.package !== pkg) return false;
    const target = workspace.target(label);
    if (target) return isSameCall(target, rule.target);
    const path = pathOfLabel(label) ?? "";
    const isFile =
      workspace.layout.isFile(path) || workspace.language(rule.kind.language).exists(path);
    return !isFile && parts.name.startsWith(name) && /^[_.-]/.test(parts.name.slice(name.length));
  };
  return revisions
    .mentions()
    .filter(({ label, target }) => !(target && isSameCall(target, rule.target)) && isOwn(label));
}

/**
 * Gives the entry that makes a mention, if the entry is in a library that only lists rules of its
 * own package, or if it includes generated code.
 */
function manifestEntry(
  workspace: Workspace,
  revisions: Revisions,
  { label, target }: Mention,
): (Pick<Amendment, "rule" | "call"> & { entry: Amendment["removed"][number] }) | undefined {
  const rule = target?.package === splitLabel(label).package ? workspace.ruleOf(target) : undefined;
  if (!rule) return undefined;
  const isManifest = rule.kind.deps.length === 0 && !rule.kind.isLeaf;
  const isGenerated = rule.includes.includes(label) && workspace.rule(label)?.kind.schemas;
  if (!isManifest && !(isGenerated && isDrafted(workspace, rule))) return undefined;
  const call = revisions.editableCall(rule);
  const count = labelsAnywhere(workspace, rule.target).filter((each) => each === label).length;
  if (!call || count > 1) return undefined;
  for (const argument of call.node.arguments.filter(isKeyword)) {
    for (const { node, list } of isKept(call.file, argument) ? [] : stringsIn(argument.value)) {
      if (!list || workspace.layout.parseLabel(node.value, call.package) !== label) continue;
      if (isKept(call.file, node) || commentsOnLines(call.file, node).length > 0) return undefined;
      return { rule, call, entry: { argument, node, list, label } };
    }
  }
  return undefined;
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
