import { isWithin, pathOfLabel, type Target } from "@deplark/bazel";
import type { Language } from "../language.ts";
import { labelsIn, type Rule } from "../rule.ts";
import { outputsOf } from "../sources.ts";
import type { Workspace } from "../workspace.ts";
import { labelsAnywhere } from "./mentions.ts";
import { resolveImports } from "../resolve-imports.ts";

/** Kinds that write no source, or only those of their `outs`. */
const WRITES_NOTHING = new Set([
  ...["alias", "config_setting", "copy_to_bin", "filegroup", "genrule", "npm_link_all_packages"],
  ...["package_group", "test_suite", "ts_config"],
]);
/** By their names, these only use sources. */
const CONSUMER = /^(?!.*(?:gen|grpc|proto|run)).*_(?:binary|library|test)$/;

/**
 * Whether some target shows signs of writing a missing file. A rule need not say what it writes, but it nearly
 * always names it after itself or after a file that it reads.
 */
export function isMade(workspace: Workspace, holder: Rule, path: string): boolean {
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
      if (labelsIn(workspace.layout, target, ["out_dirs"]).includes(label))
        return isWithin(path, named);
      if (named === path)
        return !labelsIn(workspace.layout, target, ["srcs", "src"]).includes(label);
      return (
        !isSameCall(target, holder.target) &&
        !WRITES_NOTHING.has(target.kind) &&
        stemOf(named) === stemOf(path)
      );
    });
  });
}

/** A target that could write a missing file for all that deplark knows, though nothing shows it. */
export function possibleMaker(
  workspace: Workspace,
  language: Language,
  holder: Rule,
  path: string,
): Target | undefined {
  const { targets = [] } = workspace.package(workspace.layout.packageOf(path) ?? "") ?? {};
  const isConsumer = (target: Target): boolean =>
    CONSUMER.test(target.kind) ||
    labelsIn(workspace.layout, target, ["deps"]).some((label) => language.rule(label));
  return targets.find(
    (target) =>
      !isSameCall(target, holder.target) &&
      !workspace.ruleOf(target) &&
      !WRITES_NOTHING.has(target.kind) &&
      outputsOf(target).length === 0 &&
      !isBuiltAfter(workspace, target, holder.target) &&
      (!isConsumer(target) || isImported(language, holder.target.package, path)),
  );
}

export function isSameCall(a: Target, b: Target): boolean {
  return a.package === b.package && a.call.open === b.call.open;
}

/** What needs a rule cannot make one of its sources. */
function isBuiltAfter(workspace: Workspace, start: Target, holder: Target): boolean {
  const reached = new Set([start]);
  for (const target of reached) {
    for (const label of labelsAnywhere(workspace, target)) {
      const next = workspace.target(label);
      if (next?.package === start.package) reached.add(next);
    }
  }
  return reached.has(holder);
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
