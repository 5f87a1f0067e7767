import {
  type Expression,
  type ListExpression,
  selectDicts,
  type StringLiteral,
} from "@deplark/starlark";
import { listsOf } from "../workspace/written-call.ts";

/** The strings of a value that is one, or holds them in lists, also in the branches of a select. */
export function stringsIn(value: Expression): { node: StringLiteral; list?: ListExpression }[] {
  if (value.kind === "string") return [{ node: value }];
  const branches = selectDicts(value).flatMap(({ entries }) => entries.map((entry) => entry.value));
  return [value, ...branches]
    .flatMap(listsOf)
    .flatMap((list) =>
      list.items.flatMap((node) => (node.kind === "string" ? { node, list } : [])),
    );
}

/** The list under each of some keys, if one `select()` of the value has them all. */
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
