import {
  type Call,
  forwardedAttribute,
  itemsOfAttribute,
  lazy,
  type Package,
  type Target,
} from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import { ALL, LANG } from "../settings/core-directives.ts";
import type { Language } from "../workspace/language.ts";
import { outputsOf } from "../workspace/sources.ts";
import type { Workspace } from "../workspace/workspace.ts";
import {
  type NamedSource,
  sourcesAmong,
  sourcesOfAttribute,
  sourcesOfPackage,
  usualAttributes,
} from "./named-sources.ts";

/** A call of a BUILD file that names sources, and whose deps a run does not check. */
export interface PassedOverCall {
  readonly call: Call;
  readonly reason: string;
}

/** Whether deplark can see none of the sources of a rule, so that it has nothing to check. */
export function isUnreadable({ sources, includes, gaps }: Rule): boolean {
  return gaps.length > 0 && includes.length === 0 && !sources.some(({ isOnDisk }) => isOnDisk);
}

/** Finds the calls of a package that a run passes over, given the rules that it checks there. */
export function passedOverIn(
  workspace: Workspace,
  pkg: Package,
  checked: readonly Rule[],
): PassedOverCall[] {
  const checkedCalls = new Set(checked.map(({ target }) => target.call.open));
  const held = lazy(() => {
    const rules = workspace.rulesIn(pkg.path);
    return new Set(rules.flatMap(({ target }) => [...workspace.filesHeldBy(target)]));
  });
  const isLoose = ({ path }: NamedSource): boolean =>
    !held().has(path) && !workspace.isExcludedFile(path);
  // Where only Bazel knows what a call holds, it may be any source that no known rule has.
  const looseSource = lazy(() => sourcesOfPackage(workspace, pkg.path).find(isLoose));

  function reasonForUnknown(target: Target): string | undefined {
    if (target.role === "inner" || isPlumbing(target)) return undefined;
    const { srcs, deps } = usualAttributes(workspace);
    const isChecked = checkedCalls.has(target.call.open);
    // A source that another rule has too is worth a word only if this call has deps of its own.
    const hasOwnDeps = !isChecked && deps.some((name) => name in target.attributes);
    const usual = srcs.filter((name) => name in target.attributes);
    const others =
      depsAttributeOf(workspace, target) === undefined
        ? []
        : Object.keys(target.attributes).filter((name) => !srcs.includes(name));
    for (const attribute of [...usual, ...others]) {
      if (attribute === "data" || deps.includes(attribute)) continue;
      const isUsual = usual.includes(attribute);
      const source =
        sourcesOfAttribute(workspace, target, attribute).find((each) => {
          return isLoose(each) || (isUsual && hasOwnDeps);
        }) ??
        (isUsual && !isChecked && isPartlyUnknown(target, attribute) && looseSource());
      if (source) return adviceForKind(workspace, target, source.language, attribute);
    }
    // A macro that could not be followed may glob its sources itself.
    const globbed = target.role === "unfollowed" && hasOwnDeps && looseSource();
    return globbed ? "the macro could not be followed, and the call lists no sources" : undefined;
  }

  const reasons = new Map<number, PassedOverCall>();
  function add(call: Call, reason: string | undefined): void {
    if (reason !== undefined && !reasons.has(call.open)) reasons.set(call.open, { call, reason });
  }
  for (const { target, kind } of workspace.rulesIn(pkg.path)) {
    if (kind.deps.length > 0 && !checkedCalls.has(target.call.open)) {
      add(target.call, reasonForKnown(workspace, target));
    }
  }
  for (const target of pkg.targets) {
    if (workspace.ruleOf(target)) continue;
    add(target.call, reasonForUnknown(target) ?? reasonForDormant(workspace, target));
  }
  const kinds = workspace.kinds(workspace.settings(pkg.path));
  for (const { call, strings, reason } of pkg.unseenCalls) {
    const named = sourcesAmong(workspace, pkg.path, strings);
    // A bare call of another repository's function, such as one that links packages, holds no sources.
    const mayHoldAny = strings.length > 0 || call.isMacro || kinds.get(call.callee) !== undefined;
    const hasSources = checkedCalls.has(call.open)
      ? named.some(isLoose)
      : named.length > 0 || (mayHoldAny && looseSource());
    if (hasSources) add(call, reason);
  }
  return [...reasons.values()];
}

/** Whether a target only moves or transforms files, and has no deps to keep up to date. */
function isPlumbing(target: Target): boolean {
  return (
    forwardedAttribute(target.kind) !== undefined ||
    (outputsOf(target).length > 0 && !("deps" in target.attributes))
  );
}

function isPartlyUnknown({ attributes }: Target, attribute: string): boolean {
  return itemsOfAttribute(attributes[attribute]).some(({ text }) => text === undefined);
}

/** The attribute that seems to hold what a target depends on. Programs often have only `data`. */
function depsAttributeOf(workspace: Workspace, { attributes }: Target): string | undefined {
  return [...usualAttributes(workspace).deps, "data"].find((name) => attributes[name] != null);
}

function adviceForKind(
  workspace: Workspace,
  target: Target,
  language: Language,
  srcs: string,
): string {
  const { kind, role } = target;
  const cause =
    role === "unfollowed" ? "could not be followed" : "is not a kind that deplark knows";
  const isUsual = usualAttributes(workspace).srcs.includes(srcs);
  const deps = isUsual ? "deps" : (depsAttributeOf(workspace, target) ?? "deps");
  const directives = [`srcs ${srcs}`, ...(deps === "deps" ? [] : [`deps ${deps}`])].map((words) => {
    return `# deplark:kind ${language.directiveName} ${kind} ${words}`;
  });
  return `${kind} ${cause}. If the imports of its ${srcs} come from its ${deps}, add to the root BUILD file: ${directives.join(" and ")}`;
}

function reasonForDormant(
  workspace: Workspace,
  { kind, role, attributes }: Target,
): string | undefined {
  const analyzer = workspace.dormantAnalyzers().find(({ kinds }) => {
    const known = Object.hasOwn(kinds, kind) ? kinds[kind] : undefined;
    return known && known.deps.length > 0 && known.srcs.some((name) => attributes[name] != null);
  });
  if (!analyzer || role === "inner") return undefined;
  const { name } = analyzer;
  return `${name} is off until you name it. To try it, run with: --lang ${name}. To keep it on, add to the root BUILD file: # deplark:enable ${name} true`;
}

function reasonForKnown(workspace: Workspace, target: Target): string | undefined {
  const rule = workspace.ruleOf(target);
  if (!rule) return undefined;
  if (workspace.isIgnored(target.package)) {
    return "an ignore directive in the BUILD file turns deplark off there. Delete it to have the file checked";
  }
  const language = workspace.language(rule.kind.language);
  if (language.isEnabled(target.package)) {
    return isUnreadable(rule)
      ? "only Bazel knows the sources, so deplark cannot read their imports"
      : undefined;
  }
  const { name } = language.analyzer;
  const only = LANG.get(workspace.settings(target.package)) ?? [];
  return only.length > 0 && !only.includes(name) && !only.includes(ALL)
    ? `the lang setting leaves out ${name}. To have it checked, run with: --lang ${[...only, name].join(",")}`
    : `${name} is turned off. To have it checked, run with: --set "enable ${name} true"`;
}
