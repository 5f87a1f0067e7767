import type { QueriedRule } from "./query-result.ts";

const packageOf = (label: string): string => label.split(":")[0] ?? "";

/**
 * The rules that the calls with these labels make. A macro's rules need not depend on the one that
 * has the call's name, as a type check does not, so all of them count. If Bazel knows no such call,
 * its whole package counts. The result is a label for which even that is empty, if there is one.
 */
export function changedRules(
  rules: readonly QueriedRule[],
  labels: readonly string[],
): QueriedRule[] | string {
  const byPackage = groupBy(rules, ({ label }) => [packageOf(label)]);
  const changed: QueriedRule[] = [];
  for (const label of labels) {
    const [pkg = "", name = pkg.split("/").at(-1)] = label.split(":");
    const neighbours = byPackage.get(pkg);
    if (!neighbours) return label;
    const names = [name, neighbours.find((each) => each.label === `${pkg}:${name}`)?.callName];
    const made = neighbours.filter(({ callName }) => names.includes(callName));
    changed.push(...(made.length > 0 ? made : neighbours));
  }
  return changed;
}

/**
 * The changed rules and all that depend on them. As in `bazel test //...`, a rule that is tagged
 * `manual` is left out, unless it is a changed one. A suite would only bring in unaffected tests.
 */
export function affectedRules(
  rules: readonly QueriedRule[],
  changed: readonly QueriedRule[],
): QueriedRule[] {
  const usersOf = groupBy(rules, ({ inputs }) => inputs);
  const own = new Set(changed);
  const affected = new Set(changed);
  for (const { label, outputs } of affected) {
    for (const user of [label, ...outputs].flatMap((each) => usersOf.get(each) ?? []))
      affected.add(user);
  }
  return [...affected].filter((rule) => {
    return rule.kind !== "test_suite" && (own.has(rule) || !rule.tags.includes("manual"));
  });
}

function groupBy(
  rules: readonly QueriedRule[],
  keysOf: (rule: QueriedRule) => readonly string[],
): Map<string, QueriedRule[]> {
  const groups = new Map<string, QueriedRule[]>();
  for (const rule of rules) {
    for (const key of keysOf(rule)) {
      if (!groups.get(key)?.push(rule)) groups.set(key, [rule]);
    }
  }
  return groups;
}
