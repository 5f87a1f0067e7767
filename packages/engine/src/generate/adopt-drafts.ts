import { type Diagnostic, forwardedAttribute, lazy, pathOfLabel, startOf } from "@deplark/bazel";
import { type Code, keywordArgument, stringList } from "@deplark/starlark";
import type { Drafts, Extension, RuleDraft, Site } from "../contract/capabilities/drafts.ts";
import { MAP_KIND } from "../settings/core-directives.ts";
import { GENERATION_MODE, RULE_VISIBILITY } from "../settings/generate-directives.ts";
import type { Language } from "../workspace/language.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { draftCode } from "./draft-code.ts";
import { globExclusions } from "./glob-exclusions.ts";
import type { Homes } from "./homes.ts";
import { hasLabel, hasUnknownSources } from "./orphans.ts";
import { heldBelow } from "./place.ts";
import { argumentFor, type NewEntry, type Revisions } from "./revision.ts";

/** Asks a language what each directory lacks, and records its answers as revisions. */
export function adoptDrafts(
  workspace: Workspace,
  revisions: Revisions,
  homes: Homes,
  draftsFor: (site: Site) => Drafts,
  directories: readonly string[],
): Diagnostic[] {
  const { language } = homes;
  const isLeftOut = globExclusions(workspace, homes);

  return directories
    .filter((directory) => isOpen(workspace, language, directory))
    .flatMap((directory) => {
      const above = workspace.layout.packageOf(`${directory}/`);
      const held = lazy(() => heldIn(workspace, above));
      const isExcluded = (path: string): boolean => workspace.isExcluded(path);
      const isNew = (path: string): boolean =>
        !held().has(path) && hasLabel(path) && !isExcluded(path) && !isLeftOut(path);
      const { created, extended, diagnostics } = draftsFor({ directory, isExcluded, isNew });

      const isInside = created.length > 0 && above !== undefined && above !== directory;
      const taken = isInside ? heldBelow(workspace, revisions, above, directory) : undefined;
      if (taken !== undefined) {
        const message = `this directory gets no rules, since a BUILD file here would take ${taken} from //${above}`;
        const location = startOf(directory);
        return { severity: "note", code: "no-new-package", location, message, details: [] };
      }
      for (const draft of created) create(workspace, revisions, language, directory, draft);
      for (const extension of extended) extend(workspace, revisions, language, extension);
      return diagnostics;
    });
}

/** Whether rules may be written for a directory, and deplark knows which of its files have one. */
function isOpen(workspace: Workspace, language: Language, directory: string): boolean {
  if (!language.isEnabled(directory) || /(?:^|\/)\./.test(directory)) return false;
  const path = workspace.layout.packageOf(`${directory}/`);
  const mayCreate = GENERATION_MODE.get(workspace.settings(directory)) !== "update_only";
  if (path !== directory)
    return mayCreate && (path === undefined || !workspace.package(path)?.broken);
  const pkg = workspace.package(path);
  if (!pkg || pkg.broken || workspace.isIgnored(path)) return false;
  return !language.rulesIn(path).some(({ target }) => hasUnknownSources(workspace, target));
}

/** The files that the targets of a package hold, other than those that a target only writes. */
function heldIn(workspace: Workspace, pkg: string | undefined): Set<string> {
  const targets = (pkg === undefined ? undefined : workspace.package(pkg)?.targets) ?? [];
  return new Set(
    targets
      .filter(({ kind }) => forwardedAttribute(kind) === undefined)
      .flatMap((target) =>
        [...workspace.filesHeldBy(target)].filter(
          (path) => workspace.ruleOf(target) || workspace.layout.isFile(path),
        ),
      ),
  );
}

function entriesOf(
  { layout }: Workspace,
  pkg: string,
  argument: string,
  texts: readonly string[],
): NewEntry[] {
  return texts.flatMap((text) => {
    const label = layout.parseLabel(text, pkg);
    const path = label && pathOfLabel(label);
    const file = path !== undefined && layout.isFile(path) && { path };
    return label ? { argument, isSingle: false, text, label, imports: [], ...file } : [];
  });
}

function create(
  workspace: Workspace,
  revisions: Revisions,
  language: Language,
  pkg: string,
  { name, kind, load, attributes, visibility }: RuleDraft,
): void {
  const settings = workspace.settings(pkg);
  const values = new Map<string, Code>();
  const entries: NewEntry[] = [];
  for (const [key, value] of Object.entries(attributes)) {
    if (Array.isArray(value)) entries.push(...entriesOf(workspace, pkg, key, value));
    const code =
      value === undefined ? value : draftCode(value, language.resolver().platformTable?.());
    if (code) values.set(key, code);
  }
  const hasDefault = workspace.package(pkg)?.defaults.default_visibility !== undefined;
  const configured = visibility?.includes("//visibility:public") && RULE_VISIBILITY.get(settings);
  const labels = configured || (hasDefault ? undefined : visibility);
  if (labels) values.set("visibility", draftCode(labels) ?? stringList([]));

  // A replacement may be replaced in turn. Each mapping applies once, so a loop of them ends.
  let home = { kind, load };
  for (const unused = new Set(MAP_KIND.all(settings)); ;) {
    const mapping = [...unused].find(({ from }) => from === home.kind);
    if (!mapping) break;
    for (const each of unused) if (each.from === mapping.from) unused.delete(each);
    home = { kind: mapping.to, load: mapping.file };
  }
  revisions.of(pkg).created.set(name, { name, home, isTest: false, entries, values });
}

function extend(
  workspace: Workspace,
  revisions: Revisions,
  language: Language,
  { rule, attributes }: Extension,
): void {
  const call = revisions.editableCall(rule);
  if (!call) return;
  for (const [key, value] of Object.entries(attributes)) {
    const argument = argumentFor(call, rule, key);
    if (value === undefined || argument === undefined) continue;
    if (Array.isArray(value)) {
      const entries = entriesOf(workspace, call.package, argument, value);
      if (entries.length > 0) revisions.amend(rule, call).added.push(...entries);
    } else if (!keywordArgument(call.node, argument)) {
      const code = draftCode(value, language.resolver().platformTable?.());
      if (code) revisions.amend(rule, call).values.set(argument, code);
    }
  }
}
