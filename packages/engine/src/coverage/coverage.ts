import type { Package } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import type { Coverage, PassedOver } from "../plan.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { isUnreadable, passedOverIn } from "./passed-over.ts";

/** Says what a run checks in one package, given the rules that it compared with their imports. */
export function coverageOf(
  workspace: Workspace,
  pkg: Package,
  compared: readonly Rule[],
): Coverage {
  const checked = compared.filter((rule) => !isUnreadable(rule));
  const passedOver = passedOverIn(workspace, pkg, checked).map(({ call, reason }) => {
    return { kind: call.callee, count: 1, reason };
  });
  return { checked: checked.length, passedOver };
}

/** Adds up the coverage of several packages. The commonest kind comes first. */
export function sumCoverage(parts: readonly Coverage[]): Coverage {
  const groups = new Map<string, PassedOver>();
  for (const part of parts.flatMap(({ passedOver }) => passedOver)) {
    const key = `${part.kind} ${part.reason}`;
    groups.set(key, { ...part, count: part.count + (groups.get(key)?.count ?? 0) });
  }
  const passedOver = [...groups]
    .sort(([keyOfA, a], [keyOfB, b]) => b.count - a.count || (keyOfA < keyOfB ? -1 : 1))
    .map(([, group]) => group);
  return { checked: parts.reduce((sum, { checked }) => sum + checked, 0), passedOver };
}
