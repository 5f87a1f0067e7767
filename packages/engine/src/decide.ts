import { type Diagnostic, lazy, type Package, parseStarlark } from "@deplark/bazel";
import { callAt } from "@deplark/starlark";
import { analyze } from "./analyze.ts";
import type { Verdict } from "./analyzer.ts";
import { compareDeps, type Comparison } from "./compare-deps.ts";
import { decideAdditions } from "./decide-additions.ts";
import { decideRemovals } from "./decide-removals.ts";
import { type Decision, displacedBy } from "./decision.ts";
import { judge } from "./judge.ts";
import { isCallKept } from "./keep.ts";
import type { Rule } from "./rule.ts";
import { IGNORE } from "./settings/core-directives.ts";
import { slotsOf, type WrittenCall } from "./slot.ts";
import type { Workspace } from "./workspace.ts";

export function isIgnored(workspace: Workspace, pkg: string): boolean {
  return IGNORE.all(workspace.settings(pkg)).includes(pkg);
}

/** Finds calls in the text of a package. The text is parsed when the first is asked for. */
export function callFinder(workspace: Workspace, pkg: Package): (open: number) => WrittenCall {
  const parsed = lazy(() => parseStarlark(pkg.buildFile, workspace.buildText(pkg.buildFile)));
  return (open) => {
    const file = parsed();
    const node = file.ok ? callAt(file.value, open) : undefined;
    if (!file.ok || !node) throw new Error(`${pkg.buildFile} has no call at offset ${open}`);
    return { file: file.value, node, package: pkg.path };
  };
}

/** Decides, call by call, how the deps of a package are to change. */
export function decidePackage(workspace: Workspace, pkg: Package, addOnly: boolean): Decision[] {
  if (isIgnored(workspace, pkg.path)) return [];
  const calls = new Map<number, Rule[]>();
  for (const rule of workspace.rulesIn(pkg.path)) {
    const { open } = rule.target.call;
    if (rule.kind.deps.length > 0) calls.set(open, [...(calls.get(open) ?? []), rule]);
  }
  const findCall = callFinder(workspace, pkg);
  return [...calls]
    .filter(([, rules]) =>
      rules.every(({ kind }) => workspace.language(kind.language).isEnabled(pkg.path)),
    )
    .map(([open, rules]) => {
      const compared = rules.map((rule) => compareDeps(workspace, analyze(workspace, rule)));
      return decideCall(workspace, compared, () => findCall(open), addOnly);
    });
}

function staysQuietly(verdict: Verdict): boolean {
  return verdict.kind === "stays" && !verdict.isPrecaution;
}

function decideCall(
  workspace: Workspace,
  rules: readonly Comparison[],
  findCall: () => WrittenCall,
  addOnly: boolean,
): Decision {
  const nothing = { rules, call: undefined, additions: [], removals: [], diagnostics: [] };
  const isSettled = ({ rule, deps, used, missing, diagnostics }: Comparison): boolean =>
    missing.size + diagnostics.length === 0 &&
    (addOnly ||
      deps.every(({ label }) => used.has(label) || staysQuietly(judge(workspace, rule, label))));
  if (rules.every(isSettled)) return nothing;

  const call = findCall();
  if (isCallKept(call.file, call.node)) return nothing;
  const slots = slotsOf(workspace, call, rules);
  const isFrozen = (each: Comparison): boolean => {
    const own = slots.filter(({ receivers }) => receivers.includes(each));
    return own.length > 0 && own.every((slot) => slot.isKept);
  };
  const open = rules.filter((each) => !isFrozen(each));

  const { additions, obstacles } = decideAdditions(workspace, call, slots, open);
  const diagnostics: Diagnostic[] = [...open.flatMap((each) => each.diagnostics), ...obstacles];
  if (addOnly || obstacles.length > 0) return { ...nothing, call, additions, diagnostics };
  const { removals: unused, remarks } = decideRemovals(workspace, call, slots);
  const moved = displacedBy(additions).map(({ entry }) => entry);
  const removals = unused.filter(({ entry }) => !moved.includes(entry));
  return { rules, call, additions, removals, diagnostics: [...diagnostics, ...remarks] };
}
