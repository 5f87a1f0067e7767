import type { Label } from "@deplark/bazel";
import {
  type DictExpression,
  type Expression,
  type ListExpression,
  selectDict,
} from "@deplark/starlark";
import { DEFAULT_KEY, familyOf, type PlatformKeys } from "../resolve/platform-keys.ts";

/**
 * A `select()` of lists under the keys of one family of platforms, with an empty default. A branch
 * can be added to such a select, or an empty branch deleted, without changing any other platform.
 */
export interface PlatformSelect {
  readonly term: Expression;
  readonly dict: DictExpression;
  readonly family: number;
  /** Every branch but the default. */
  readonly branches: ReadonlyMap<Label, PlatformBranch>;
}

interface PlatformBranch {
  readonly entry: DictExpression["entries"][number];
  readonly list: ListExpression;
}

export function platformSelectOf(keys: PlatformKeys, term: Expression): PlatformSelect | undefined {
  const dict = selectDict(term);
  const branches = new Map<Label, PlatformBranch>();
  let hasDefault = false;
  for (const entry of dict?.entries ?? []) {
    const { key, value: list } = entry;
    if (key.kind !== "string" || list.kind !== "list") return undefined;
    const label = keys.labelOf(key.value);
    if (label) branches.set(label, { entry, list });
    else if (key.value === DEFAULT_KEY && list.items.length === 0) hasDefault = true;
    else return undefined;
  }
  const family = branches.size > 0 ? familyOf(keys.table, [...branches.keys()]) : -1;
  return dict && hasDefault && family >= 0 ? { term, dict, family, branches } : undefined;
}
