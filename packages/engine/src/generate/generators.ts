import { forwardedAttribute, isWithin, pathOfLabel, type Target } from "@deplark/bazel";
import type { RelatedRules } from "../contract/capabilities/related-rules.ts";
import type { Rule } from "../contract/rule.ts";
import { resolveImports } from "../resolve/resolve-imports.ts";
import { labelsIn } from "../workspace/attributes.ts";
import { closure } from "../workspace/closure.ts";
import type { Language } from "../workspace/language.ts";
import { outputsOf } from "../workspace/sources.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Homes } from "./homes.ts";
import { labelsAnywhere } from "./mentions.ts";

/** Bazel's own kinds that write no source, or only the files in their `outs`. */
const INERT = ["config_setting", "genrule", "package_group", "test_suite"];

/** Gathers one field of `related` from every language. */
function related(workspace: Workspace, aspect: keyof RelatedRules["related"]): string[] {
  return workspace.analyzers().flatMap((analyzer) => analyzer.related?.[aspect] ?? []);
}

function writesNoSource(workspace: Workspace, kind: string): boolean {
  const inert = [...INERT, ...related(workspace, "inertKinds")];
  return inert.includes(kind) || forwardedAttribute(kind) !== undefined;
}

/** Whether the name of a kind says that it only uses sources, as `sh_binary` does. */
function isNamedAsConsumer(workspace: Workspace, kind: string): boolean {
  const words = ["gen", "run", ...related(workspace, "generatorWords")];
  return /_(?:binary|library|test)$/.test(kind) && !words.some((word) => kind.includes(word));
}

/**
 * Whether some target seems to generate a missing file. A rule need not declare its outputs, but it
 * nearly always names an output after itself or after one of its inputs.
 */
export function isMade(workspace: Workspace, homes: Homes, holder: Rule, path: string): boolean {
  const suffixes = ["gen", "generated", ...related(workspace, "outputSuffixes")].join("|");
  const ending = new RegExp(String.raw`(?:[._-](?:${suffixes}))?(?:\.[^./]*)*$`);
  const stemOf = (each: string): string => each.replace(ending, "");
  const pkg = workspace.package(workspace.layout.packageOf(path) ?? "");
  if (!pkg || pkg.broken) return true;
  return pkg.targets.some((target) => {
    if (target.call.open === holder.target.call.open && !target.call.isMacro) return false;
    const rule = workspace.ruleOf(target);
    if (rule) {
      const stem = `${homes.stemOf(path)}.`;
      const isCompiled = rule !== holder && homes.isCompilerOutput(path);
      return isCompiled && rule.sources.some((each) => each.isOnDisk && each.path.startsWith(stem));
    }
    const attributes = Object.keys(target.attributes).filter((name) => !/deps$|^data$/.test(name));
    return labelsIn(workspace.layout, target, attributes).some((label) => {
      const named = pathOfLabel(label) ?? "";
      if (labelsIn(workspace.layout, target, ["out_dirs"]).includes(label))
        return isWithin(path, named);
      if (named === path)
        return !labelsIn(workspace.layout, target, ["srcs", "src"]).includes(label);
      return (
        !isSameCall(target, holder.target) &&
        !writesNoSource(workspace, target.kind) &&
        stemOf(named) === stemOf(path)
      );
    });
  });
}

/** Finds a target that could generate a missing file, although no name suggests that it does. */
export function possibleMaker(
  workspace: Workspace,
  language: Language,
  holder: Rule,
  path: string,
): Target | undefined {
  const { targets = [] } = workspace.package(workspace.layout.packageOf(path) ?? "") ?? {};
  const isConsumer = (target: Target): boolean =>
    isNamedAsConsumer(workspace, target.kind) ||
    labelsIn(workspace.layout, target, ["deps"]).some((label) => language.rule(label));
  return targets.find(
    (target) =>
      !isSameCall(target, holder.target) &&
      !workspace.ruleOf(target) &&
      !writesNoSource(workspace, target.kind) &&
      outputsOf(target).length === 0 &&
      !isBuiltAfter(workspace, target, holder.target) &&
      (!isConsumer(target) || isImported(language, holder.target.package, path)),
  );
}

export function isSameCall(a: Target, b: Target): boolean {
  return a.package === b.package && a.call.open === b.call.open;
}

/** Whether `start` depends on `holder`. If so, `start` cannot generate a source of `holder`. */
function isBuiltAfter(workspace: Workspace, start: Target, holder: Target): boolean {
  const neededBy = (target: Target): Target[] =>
    labelsAnywhere(workspace, target)
      .flatMap((label) => workspace.target(label) ?? [])
      .filter((next) => next.package === start.package);
  return closure([start], neededBy).has(holder);
}

function isImported(language: Language, pkg: string, file: string): boolean {
  return language.rulesIn(pkg).some((rule) =>
    rule.sources.some(({ path, isOnDisk }) => {
      const found = isOnDisk ? resolveImports(language, rule, path) : [];
      return found.some(({ resolution }) => {
        return (
          resolution.kind === "resolved" && resolution.needs.some((need) => need.file === file)
        );
      });
    }),
  );
}
