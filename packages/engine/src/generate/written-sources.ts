import {
  type Expression,
  type ListExpression,
  selectDicts,
  type StringLiteral,
} from "@deplark/starlark";
import { listsOf } from "../workspace/written-call.ts";

/**
 * Finds the string literals of a value: the value itself, the items of its lists, and those in the
 * branches of its selects.
 */
export function stringsIn(value: Expression): { node: StringLiteral; list?: ListExpression }[] {
  if (value.kind === "string") return [{ node: value }];
  const branches = selectDicts(value).flatMap(({ entries }) => entries.map((entry) => entry.value));
  return [value, ...branches]
    .flatMap(listsOf)
    .flatMap((list) =>
      list.items.flatMap((node) => (node.kind === "string" ? { node, list } : [])),
    );
}

/** Gives the list under each of `keys`, if one `select()` in the value has all those keys. */
export function branchesFor(
  value: Expression,
  keys: ReadonlySet<string>,
): Map<string, ListExpression> | undefined {
  return selectDicts(value)
    .map(({ entries }) => {
      const lists = entries.flatMap(({ key, value: branch }) => {
        const [list] = listsOf(branch);
        return key.kind === "string" && keys.has(key.value) && list
          ? [[key.value, list] as const]
          : [];
      });
      return new Map(lists);
    })
    .find(({ size }) => size === keys.size);
}
