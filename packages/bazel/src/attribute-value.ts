import {
  type Arguments,
  Dict,
  List,
  spend,
  StarlarkSet,
  Tuple,
  type Value,
} from "@deplark/interpreter";
import { LabelValue } from "./label-value.ts";
import { plainValue, Selection } from "./selection.ts";

/** The value of an attribute. A sum with a `select()` is a list that holds the select as an item. */
export type AttributeValue =
  | null
  | boolean
  | number
  | string
  | readonly AttributeValue[]
  | { readonly kind: "dict" | "select"; readonly entries: readonly AttributeEntry[] }
  | { readonly kind: "unknown" };

export type AttributeEntry = readonly [key: AttributeValue, value: AttributeValue];

/** One key of a `select()`, and all the keys of that select, as written. */
export interface Condition {
  readonly key: string;
  readonly keys: readonly string[];
}

export interface AttributeItem {
  /** `undefined` stands for any number of items that are not known. */
  readonly text: string | undefined;
  readonly condition: Condition | undefined;
}

export function toAttributes(named: Arguments["named"]): Record<string, AttributeValue> {
  const attributes: Record<string, AttributeValue> = {};
  for (const [name, value] of named) attributes[name] = toAttributeValue(value);
  return attributes;
}

export function toAttributeValue(value: Value): AttributeValue {
  spend(1);
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof LabelValue) return value.label;
  if (value instanceof List || value instanceof Tuple || value instanceof StarlarkSet) {
    return value.items.map(toAttributeValue);
  }
  if (value instanceof Dict) return { kind: "dict", entries: toEntries(value) };
  if (!(value instanceof Selection)) return { kind: "unknown" };
  const plain = plainValue(value.parts);
  if (plain !== undefined) return toAttributeValue(plain);
  return value.parts.flatMap((part) =>
    "branches" in part
      ? [{ kind: "select", entries: toEntries(part.branches) }]
      : toAttributeValue(part.value),
  );
}

function toEntries(dict: Dict): AttributeEntry[] {
  return dict.entries().map(([key, value]) => [toAttributeValue(key), toAttributeValue(value)]);
}

/** The strings of an attribute that holds a label or labels, each with the select key it is under. */
export function itemsOfAttribute(value: AttributeValue | undefined): AttributeItem[] {
  const items: AttributeItem[] = [];
  collectItems(items, value, undefined);
  return items;
}

function collectItems(
  items: AttributeItem[],
  value: AttributeValue | undefined,
  condition: Condition | undefined,
): void {
  if (typeof value === "string") items.push({ text: value, condition });
  if (typeof value !== "object" || value === null) return;
  if (!("kind" in value)) {
    for (const item of value) collectItems(items, item, condition);
  } else if (value.kind === "unknown") {
    items.push({ text: undefined, condition });
  } else {
    const keys = value.entries.map(([key]) => key).filter((key) => typeof key === "string");
    if (value.kind === "dict") return collectItems(items, keys, condition);
    for (const [key, branch] of value.entries) {
      collectItems(items, branch, typeof key === "string" ? { key, keys } : condition);
    }
  }
}

/** The strings that an attribute is known to hold, under any condition. */
export function stringsOfAttribute(value: AttributeValue | undefined): string[] {
  if (typeof value === "string") return [value];
  return itemsOfAttribute(value)
    .map(({ text }) => text)
    .filter((text) => text !== undefined);
}

/** The entries of an attribute that is a dict. Any other value has none. */
export function entriesOfAttribute(value: AttributeValue | undefined): readonly AttributeEntry[] {
  const hasKind = typeof value === "object" && value !== null && "kind" in value;
  return hasKind && value.kind === "dict" ? value.entries : [];
}
