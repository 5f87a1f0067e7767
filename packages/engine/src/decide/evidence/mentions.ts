import { baseName, childPath, type Label } from "@deplark/bazel";
import type { Facts, ImportSite, SourceFile } from "../../contract/facts.ts";
import type { Need } from "../../contract/resolution.ts";
import type { Rule } from "../../contract/rule.ts";
import { resolveFacts } from "../../resolve/resolve-imports.ts";
import type { ResolvedRule } from "../../resolve/resolved-rule.ts";
import { weakNeeds } from "../../resolve/weak-needs.ts";

import type { Language } from "../../workspace/language.ts";

import type { Workspace } from "../../workspace/workspace.ts";
import { dataFilesOf } from "./data-files.ts";
import { pathMatcher, pathsOf } from "./paths.ts";

/** A string in a source, or an import in a data file, with what it would need if it were an import. */
interface Mention {
  readonly site: ImportSite;
  readonly needs: readonly Need[];
}

/** Says where a rule names a dep without importing it, as a clause that follows "because". */
export function mentionOf(
  workspace: Workspace,
  resolved: ResolvedRule,
  dep: Label,
): string | undefined {
  const { inSources, inData } = mentionsOf(workspace, resolved);
  const leadsToDep = pathMatcher(workspace, dep);
  const namesDep = ({ site, needs }: Mention): boolean =>
    needs.some((need) => workspace.satisfies(dep, need)) ||
    pathsOf(workspace, site).some(leadsToDep);
  const at = ({ location }: ImportSite): string => `${location.file}:${location.line}`;

  const named = inSources.find(namesDep)?.site;
  if (named) return `${at(named)} names "${named.specifier}"`;
  const imported = inData.find(({ needs }) =>
    needs.some((need) => workspace.satisfies(dep, need)),
  )?.site;
  return imported && `${at(imported)}, which runs with the rule, imports "${imported.specifier}"`;
}

const known = new WeakMap<ResolvedRule, { inSources: Mention[]; inData: Mention[] }>();

function mentionsOf(
  workspace: Workspace,
  resolved: ResolvedRule,
): { inSources: Mention[]; inData: Mention[] } {
  const found = known.get(resolved) ?? {
    inSources: stringsInSources(workspace, resolved.rule),
    inData: importsInData(workspace, resolved),
  };
  known.set(resolved, found);
  return found;
}

function stringsInSources(workspace: Workspace, rule: Rule): Mention[] {
  const language = workspace.language(rule.kind.language);
  const paths = rule.sources.filter(({ isOnDisk }) => isOnDisk).map(({ path }) => path);
  return readableFiles(language, paths).flatMap(({ path, facts }) => {
    const strings =
      language.resolver().mentionsIn?.(path, language.readText(path) ?? "", rule) ?? [];
    // An import has been resolved to its own provider, and is no mention of that provider's neighbours.
    const imports = strings.filter(({ line, column }) => {
      return !facts.imports.some((each) => each.line === line && each.column === column);
    });
    return resolveAll(language, { rule, path, facts: { ...facts, imports } });
  });
}

function importsInData(workspace: Workspace, resolved: ResolvedRule): Mention[] {
  const { rule } = resolved;
  const language = workspace.language(rule.kind.language);
  return readableFiles(language, dataFilesOf(workspace, resolved)).flatMap(({ path, facts }) => {
    // A sample project may have a manifest of its own, while the test gives it the rule's packages.
    const moved = childPath(rule.target.package, baseName(path));
    const asOwn = resolveAll(language, { rule, path: moved, facts }).map(({ site, needs }) => ({
      site: { ...site, location: { ...site.location, file: path } },
      needs: needs.filter(({ file }) => file === undefined),
    }));
    return [...resolveAll(language, { rule, path, facts }), ...asOwn];
  });
}

function readableFiles(
  language: Language,
  paths: readonly string[],
): { path: string; facts: Facts }[] {
  return paths.flatMap((path) => {
    const read = language.reads(path) ? language.read(path) : undefined;
    return read?.ok ? { path, facts: read.value } : [];
  });
}

function resolveAll(language: Language, source: SourceFile): Mention[] {
  const imports = source.facts.imports.map((each) => ({ ...each, isOptional: true }));
  return resolveFacts(language, { ...source, facts: { ...source.facts, imports } }).imports.map(
    ({ site, resolution }) => ({ site, needs: weakNeeds(resolution) }),
  );
}
