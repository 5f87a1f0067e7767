import { type Layout, memoize, parentPath, decodeText } from "@deplark/bazel";
import { encode } from "@deplark/starlark";
import type { Facts } from "../contract/facts.ts";
import type { Need } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import { outsideSpecifiers } from "../resolve/census.ts";
import { resolveFacts, resolveImports } from "../resolve/resolve-imports.ts";
import { weakNeeds } from "../resolve/weak-needs.ts";
import { listedDeps } from "../workspace/attributes.ts";
import type { Language } from "../workspace/language.ts";
import { loadAnalyzers } from "../workspace/load-analyzers.ts";
import { expandFiles } from "../workspace/sources.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { ChangedFile } from "./changed-file.ts";

/**
 * If every change is an edit to a source that no other rule can notice, gives the packages whose
 * rules hold those sources. Otherwise it gives `undefined`. It evaluates every BUILD file, since a
 * rule may hold a file of another package, but it reads only the changed sources.
 */
export async function holdersOfEdits(
  workspace: Workspace,
  changes: readonly ChangedFile[],
): Promise<string[] | undefined> {
  if (changes.length === 0) return [];
  // A check may read any file of any target.
  if (workspace.options.checks?.length) return undefined;
  for (const change of changes) if (!(await keepsSurface(workspace, change))) return undefined;

  const edited = new Map(changes.map((change) => [change.path, change]));
  const realPathOf = realPathFinder(workspace.layout);
  const isEdited = (path: string): boolean => edited.has(realPathOf(path));
  const holders = new Set<string>();
  for (const pkg of workspace.directories()) {
    for (const target of workspace.package(pkg)?.targets ?? []) {
      const rule = workspace.ruleOf(target);
      const others = Object.keys(target.attributes).filter((name) => {
        return !rule?.kind.srcs.includes(name) && !rule?.kind.deps.includes(name);
      });
      for (const { path } of rule?.sources ?? []) {
        const change = edited.get(realPathOf(path));
        if (!rule || !change) continue;
        if (bearsOnOthers(workspace, rule, path, change)) return undefined;
        holders.add(pkg);
      }
      // A file in `data`, or in a target of an unknown kind, is read on behalf of other rules too.
      const { sources } = expandFiles(workspace, target, others);
      if (sources.some(({ path }) => isEdited(path))) return undefined;
    }
  }
  return [...holders];
}

/** Whether an edit can change the deps of other rules although the source's surface is the same. */
function bearsOnOthers(
  workspace: Workspace,
  rule: Rule,
  path: string,
  change: ChangedFile,
): boolean {
  const language = workspace.language(rule.kind.language);
  if (!language.reads(path)) return false;
  // The languages that read the schemas of another are all off by default.
  if (language.resolver().schemasOf && workspace.analyzers().some(({ optIn }) => optIn))
    return true;
  const facts = readBefore(language, change);
  const was = resolveFacts(language, { rule, path, facts }).imports;
  const now = resolveImports(language, rule, path);
  // A rule's users may list a dep on its behalf, for as long as it has that import.
  const listed = listedDeps(workspace.layout, rule);
  const isUnlisted = (need: Need): boolean =>
    !(need.file !== undefined && workspace.filesHeldBy(rule.target).has(need.file)) &&
    !listed.some((dep) => workspace.satisfies(dep, need));
  const lost = was.filter(
    ({ site }) => !now.some((each) => each.site.specifier === site.specifier),
  );
  if (lost.some(({ resolution }) => weakNeeds(resolution).some(isUnlisted))) return true;
  // Other rules learn labels from the outside imports of this one.
  return outsideSpecifiers(was).join("\n") !== outsideSpecifiers(now).join("\n");
}

function readBefore({ analyzer }: Language, { path, before }: ChangedFile): Facts {
  return analyzer.read(path, decodeText(encode(before() ?? "")));
}

async function keepsSurface(workspace: Workspace, change: ChangedFile): Promise<boolean> {
  const { path } = change;
  const before = change.before();
  const languages = workspace.languages.filter((language) => language.reads(path));
  if (typeof before !== "string" || languages.length === 0) return false;
  if (languages.some(({ analyzer }) => !analyzer.surface)) return false;

  await loadAnalyzers(languages.map(({ analyzer }) => analyzer));
  return languages.every((language) => {
    const { analyzer } = language;
    const surfaceOf = (facts: Facts): string => {
      const hasErrors = facts.problems?.some(({ severity }) => severity === "error") ?? false;
      return JSON.stringify([facts.isAmbient ?? false, hasErrors, analyzer.surface?.(facts)]);
    };
    const now = language.facts(path);
    const was = readBefore(language, change);
    return now !== undefined && surfaceOf(now) === surfaceOf(was);
  });
}

/** Follows the links in a path. Few paths have one, so the disk is asked only about those. */
function realPathFinder(layout: Layout): (path: string) => string {
  const hasLink = (path: string): boolean =>
    path !== "" && (layout.entry(path)?.isLink === true || isBehindLink(parentPath(path)));
  const isBehindLink = memoize(hasLink);
  return (path) => (hasLink(path) ? (layout.tree.realPath(path) ?? path) : path);
}
