import { type Condition, type Diagnostic, itemsOfAttribute, shortLabel } from "@deplark/bazel";
import type { ImportSite } from "../contract/facts.ts";
import type { Need, Resolution } from "../contract/resolution.ts";
import type { Rule, Source } from "../contract/rule.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { resolveFacts, resolveImplied } from "./resolve-imports.ts";
import type { Dep, ResolvedRule, Use } from "./resolved-rule.ts";
import { keySpeller } from "./select-keys.ts";
import { type Miss, settleUnresolved } from "./settle-unresolved.ts";

type Circumstances = Pick<Use, "condition" | "restriction">;

/** Reads the sources of a rule and resolves their imports. */
export function resolveRule(workspace: Workspace, rule: Rule): ResolvedRule {
  const language = workspace.language(rule.kind.language);

  const uses: Use[] = [];
  const misses: Miss[] = [];
  const blockers = [...rule.gaps];
  if (workspace.package(rule.target.package)?.partialCalls.includes(rule.target.call.open)) {
    blockers.push("its call may make further targets, which only Bazel knows");
  }
  const diagnostics: Diagnostic[] = [];
  const held = workspace.filesHeldBy(rule.target);

  function record(
    site: ImportSite,
    resolution: Resolution,
    { condition, restriction }: Circumstances,
  ): void {
    if (resolution.kind === "blocked") {
      blockers.push(resolution.reason);
    } else if (resolution.kind === "resolved") {
      for (const need of resolution.needs) {
        if (!isOwn(need)) uses.push({ need, site, condition, restriction });
      }
    } else {
      const need = { providers: [], file: resolution.file };
      if (isOwn(need)) return;
      if (deps.some(({ label }) => workspace.satisfies(label, need))) {
        uses.push({ need, site, condition, restriction });
        return;
      }
      misses.push({ site, resolution, condition });
    }
  }

  function isOwn({ providers, file }: Need): boolean {
    if (providers.includes(rule.label)) return true;
    return file !== undefined && held.has(file);
  }

  function readSource({ path, condition, isOnDisk }: Source): void {
    if (!language.reads(path)) return;
    const file = workspace.originalOf(path) ?? path;
    const isDangling = !isOnDisk && workspace.layout.entry(path)?.kind === "broken";
    if (!isDangling && (!isOnDisk || workspace.isExcludedFile(file))) {
      blockers.push(`its source ${path} is ${isOnDisk ? "excluded" : "generated or missing"}`);
      return;
    }
    const read = language.read(path);
    if (!read.ok) {
      blockers.push(`its source ${path} cannot be read`);
      diagnostics.push(read.diagnostic);
      return;
    }
    const source = { rule, path, facts: read.value };
    const { problems, imports, restriction } = resolveFacts(language, source);
    for (const { severity, message, line, column } of problems) {
      blockers.push(`of ${file}:${line}: ${message}`);
      if (severity === "note") continue;
      const advice = `No deps were removed from ${shortLabel(rule.label)}. Fix the file and run again.`;
      const location = { file, line, column };
      diagnostics.push({ severity, code: "syntax", location, message, details: [advice] });
    }
    for (const { site, resolution } of imports)
      record(site, resolution, { condition, restriction });
  }

  const { deps, hasUnknownDeps } = depsOf(workspace, rule);
  for (const source of rule.sources) readSource(source);
  for (const { site, resolution } of resolveImplied(language, rule)) {
    record(site, resolution, { condition: undefined });
  }
  const resolved = { rule, deps, hasUnknownDeps, uses, blockers, unexplained: [], diagnostics };
  return settleUnresolved(workspace, resolved, misses);
}

function depsOf(workspace: Workspace, rule: Rule): Pick<ResolvedRule, "deps" | "hasUnknownDeps"> {
  const { target, kind, includes } = rule;
  const spell = keySpeller(workspace.layout, [rule]);
  const respell = ({ key, keys }: Condition): Condition => ({
    key: spell(key),
    keys: keys.map(spell),
  });
  const deps: Dep[] = [];
  let hasUnknownDeps = false;
  for (const name of [...kind.deps, ...(kind.fixedDeps ?? [])]) {
    for (const { text, condition } of itemsOfAttribute(target.attributes[name])) {
      const label = text && workspace.layout.parseLabel(text, target.package);
      if (label) deps.push({ label, attribute: name, condition: condition && respell(condition) });
      else hasUnknownDeps = true;
    }
  }
  const inherited = workspace.language(kind.language).resolver().inheritedBy?.(rule) ?? [];
  for (const label of [...includes, ...inherited]) deps.push({ label, condition: undefined });
  return { deps, hasUnknownDeps };
}
