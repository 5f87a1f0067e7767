import {
  ancestorsOf,
  type Diagnostic,
  errorAt,
  parentPath,
  shortLabel,
  startOf,
} from "@deplark/bazel";
import { spliceOf } from "@deplark/starlark";
import type { FileChange, RuleChange } from "../plan.ts";

import { overlay } from "../workspace/overlay.ts";
import { Workspace } from "../workspace/workspace.ts";
import { adoptDrafts } from "./adopt-drafts.ts";
import { attach } from "./attach.ts";
import { completeRules } from "./complete-rules.ts";
import { dropDeleted } from "./drop-deleted.ts";
import { globExclusions } from "./glob-exclusions.ts";
import { hiddenReferences } from "./hidden-references.ts";
import { Homes } from "./homes.ts";
import { joinImporters } from "./join.ts";
import { findOrphans, hasLabel } from "./orphans.ts";
import { place } from "./place.ts";
import { Placements } from "./placements.ts";
import { type Revision, Revisions } from "./revision.ts";
import { type Rewrite, rewrite } from "./rewrite.ts";
import { settleEmptied } from "./settle-emptied.ts";

export interface Generated {
  /** The workspace with the rewrites applied. Deps are planned in this workspace. */
  readonly workspace: Workspace;
  readonly rewrites: readonly Rewrite[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Range {
  readonly directories: readonly string[];
  readonly packages: readonly string[];
}

/** Gives new sources a rule and drops deleted sources, in the directories where `generate` is on. */
export function generate(workspace: Workspace, scope: Range, addOnly: boolean): Generated {
  const isOn = (directory: string): boolean => workspace.survey(directory).generates;
  const directories = scope.directories.filter((each) => isOn(each) && !isDeleted(workspace, each));
  if (directories.length === 0) return { workspace, rewrites: [], diagnostics: [] };
  const shrinking = scope.packages.filter(
    (pkg) => !addOnly && isOn(pkg) && !workspace.isIgnored(pkg),
  );
  const first = byFiles(workspace, { directories, packages: scope.packages }, shrinking);
  const second = byDirectories(first.workspace, directories, shrinking);
  const rewrites = new Map(first.rewrites.map((each) => [each.path, each]));
  for (const each of second.rewrites) {
    const { before = each.before, rules = [] } = rewrites.get(each.path) ?? {};
    rewrites.set(each.path, { ...each, before, rules: [...rules, ...each.rules] });
  }
  const diagnostics = [...first.diagnostics, ...second.diagnostics];
  return { workspace: second.workspace, rewrites: [...rewrites.values()], diagnostics };
}

function dropAllDeleted(
  workspace: Workspace,
  revisions: Revisions,
  homes: Homes,
  packages: readonly string[],
): Diagnostic[] {
  return packages
    .filter((pkg) => homes.language.isEnabled(pkg))
    .flatMap((pkg) => homes.language.rulesIn(pkg))
    .flatMap((rule) => dropDeleted(workspace, revisions, homes, rule));
}

/** The step for the languages that find a home for each file. `shrinking` packages may lose files. */
function byFiles(workspace: Workspace, range: Range, shrinking: readonly string[]): Generated {
  const revisions = new Revisions(workspace);
  const diagnostics: Diagnostic[] = [];
  const languages: [Homes, Placements][] = [];

  for (const language of workspace.languages) {
    const conventions = language.conventions();
    if (!conventions?.homeOf) continue;
    const homes = new Homes(workspace, language, conventions);
    diagnostics.push(...dropAllDeleted(workspace, revisions, homes, shrinking));
    const found = findOrphans(workspace, language, range.directories);
    const orphans = found.filter(hasLabel);

    for (const path of found.filter((each) => !hasLabel(each))) {
      const message = "this file gets no rule, since a label cannot hold a colon or a backslash";
      const details = ["Rename it, or exclude it."];
      diagnostics.push({
        severity: "warning",
        code: "no-label",
        location: startOf(path),
        message,
        details,
      });
    }
    if (orphans.length === 0) continue;
    const isLeftOut = globExclusions(workspace, homes);
    const twins = homes.twinsAmong(orphans.filter((path) => !isLeftOut(path)));
    const placements = new Placements(workspace, homes, orphans, twins);
    const leaders = orphans.filter((path) => placements.leaderOf(path) === path);
    languages.push([homes, placements]);
    for (const path of joinImporters(revisions, homes, placements, leaders, range.packages)) {
      if (!isLeftOut(path))
        diagnostics.push(...place(workspace, revisions, homes, placements, path));
    }
  }
  for (const [homes, placements] of languages) {
    diagnostics.push(...attach(workspace, revisions, homes, placements));
  }
  return carryOut(workspace, revisions, diagnostics);
}

/** The step for the languages that draft the rules of a whole directory. */
function byDirectories(
  workspace: Workspace,
  directories: readonly string[],
  shrinking: readonly string[],
): Generated {
  const revisions = new Revisions(workspace);
  const diagnostics = workspace.languages.flatMap((language) => {
    const conventions = language.conventions();
    if (!conventions?.draftsFor) return [];
    const homes = new Homes(workspace, language, conventions);
    return [
      ...dropAllDeleted(workspace, revisions, homes, shrinking),
      ...adoptDrafts(workspace, revisions, homes, conventions.draftsFor, directories),
    ];
  });
  return carryOut(workspace, revisions, diagnostics);
}

/** Rewrites the BUILD files, and leaves out each one that then does not evaluate as intended. */
function carryOut(
  workspace: Workspace,
  revisions: Revisions,
  earlier: readonly Diagnostic[],
): Generated {
  const diagnostics = [...earlier, ...settleEmptied(workspace, revisions)];
  for (const each of revisions.all.values()) diagnostics.push(...completeRules(workspace, each));

  const rewrites = new Map(
    [...revisions.all.values()].map((each) => [rewrite(workspace, each), each]),
  );
  for (;;) {
    const texts = [...rewrites.keys()].filter(({ before, after }) => before !== after);
    if (texts.length === 0) return { workspace, rewrites: [], diagnostics };
    const tree = overlay(
      workspace.options.tree,
      new Map(texts.map(({ path, after }) => [path, after])),
    );
    const after = new Workspace({ ...workspace.options, tree, keeper: undefined });
    const count = rewrites.size;
    for (const [each, revision] of rewrites) {
      const fault = findFault(workspace, after, revision);
      if (fault === undefined) continue;
      const message = `cannot generate rules here: ${fault}`;
      diagnostics.push(
        errorAt(startOf(each.path), "cannot-generate", message, "List the sources by hand."),
      );
      rewrites.delete(each);
    }
    if (rewrites.size < count) continue;
    for (const each of rewrites.values()) diagnostics.push(...hiddenReferences(after, each));
    return { workspace: after, rewrites: texts, diagnostics };
  }
}

/** Checks a rewritten package against the intended revision, and describes the first difference. */
function findFault(before: Workspace, after: Workspace, revision: Revision): string | undefined {
  const known = before.package(revision.package)?.diagnostics.length ?? 0;
  const { diagnostics = [], targets = [] } = after.package(revision.package) ?? {};
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > known) return errors.at(-1)?.message;
  const entries = [
    ...[...revision.amendments.values()].flatMap(({ added }) => added),
    ...[...revision.created.values()].flatMap((rule) => rule.entries),
  ];
  const held = new Set(targets.flatMap((target) => [...after.filesHeldBy(target)]));
  const lost = entries.find(({ path }) => path !== undefined && !held.has(path));
  return lost && `${shortLabel(lost.label)} would not reach the sources of a rule`;
}

/** Joins the rewrites with the changes to deps that were planned on top of them. */
export function mergeChanges(
  { workspace, rewrites }: Generated,
  changes: readonly FileChange[],
): FileChange[] {
  const files = new Map(changes.map((change) => [change.path, change]));
  for (const { path, before, after: rewritten, rules: own } of rewrites) {
    const { after = rewritten, rules: later = [] } = files.get(path) ?? {};
    const targets = workspace.package(parentPath(path))?.targets ?? [];
    const rules = own.map((rule): RuleChange => {
      const {
        added = [],
        removed = [],
        kept,
      } = later.find(({ label }) => label === rule.label) ?? {};
      const made =
        rule.action === "created"
          ? targets.find(({ label }) => shortLabel(label) === rule.label)
          : undefined;
      const location = made?.call.location ?? rule.location;
      return {
        ...rule,
        location,
        added: [...rule.added, ...added],
        removed: [...rule.removed, ...removed],
        ...(kept && { kept }),
      };
    });
    const others = later.filter(({ label }) => !own.some((rule) => rule.label === label));
    files.set(path, {
      path,
      before,
      after,
      edits: [spliceOf(before ?? "", after)],
      rules: [...rules, ...others],
    });
  }
  return [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** Whether a directory lies in a package of `--deleted_packages`, where a new rule has no effect. */
function isDeleted({ layout }: Workspace, directory: string): boolean {
  const { deletedPackages } = layout.root;
  const nearest = [...ancestorsOf(directory)].find((each) => {
    return deletedPackages.has(each) || layout.isPackage(each);
  });
  return nearest !== undefined && deletedPackages.has(nearest);
}
