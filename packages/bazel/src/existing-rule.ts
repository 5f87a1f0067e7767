import { Dict, List, Tuple, Unknown, type Value } from "@deplark/interpreter";
import { COMMON_SCHEMA, emptyValue } from "./attribute-schema.ts";
import type { AttributeValue } from "./attribute-value.ts";
import { splitLabel } from "./label.ts";
import type { OpenPackage } from "./package-functions.ts";
import type { Target } from "./target.ts";

export type ExistingRule = Pick<Target, "name" | "kind" | "attributes">;

/** The attributes that are lists of labels in nearly every rule that has them. */
const LABEL_LISTS = new Set(["srcs", "hdrs", "deps", "data", "exports", "runtime_deps"]);

const EMPTY = new Tuple([]);

/** A rule as `native.existing_rule` shows it, with an entry for the attributes that are not set. */
export function describeRule(pkg: OpenPackage, { kind, attributes }: ExistingRule): Dict {
  const rule = new Dict([["visibility", EMPTY]]);
  const isOpen = Object.hasOwn(attributes, "**");
  for (const [name, { holds }] of COMMON_SCHEMA.attributes) {
    const value = isOpen ? new Unknown(name) : emptyValue(holds);
    rule.set(name, value instanceof List ? EMPTY : value);
  }
  const given = Object.entries(attributes).filter(([key, value]) => key !== "**" && value !== null);
  for (const [name, value] of [
    ["testonly", pkg.defaults.default_testonly ?? false],
    ...given,
  ] as const) {
    const spell = (text: string): string => (LABEL_LISTS.has(name) ? respell(pkg, text) : text);
    rule.set(name, toValue(value, spell));
  }
  rule.set("kind", kind);
  rule.unlisted = (key) =>
    typeof key === "string" && LABEL_LISTS.has(key) && !isOpen
      ? EMPTY
      : new Unknown("existing_rule");
  return rule;
}

/** Bazel spells a label of the rule's own package as `:name`, and any other in full. */
function respell({ layout, path }: OpenPackage, text: string): string {
  const label = layout.parseLabel(text, path);
  if (label === undefined) return text;
  const { repository, package: pkg, name } = splitLabel(label);
  return repository === "" && pkg === path ? `:${name}` : label;
}

function toValue(value: AttributeValue, spell: (text: string) => string): Value {
  if (typeof value === "number") return BigInt(Math.trunc(value));
  if (typeof value === "string") return spell(value);
  if (typeof value !== "object" || value === null) return value;
  const convert = (inner: AttributeValue): Value => toValue(inner, spell);
  if (!("kind" in value)) {
    // A sum with a select() is no tuple, and a macro may ask for its type.
    const isSum = value.some(isSelect);
    return isSum ? new Unknown("existing_rule") : new Tuple(value.map(convert));
  }
  return value.kind === "dict"
    ? new Dict(value.entries.map(([key, item]) => [convert(key), convert(item)]))
    : new Unknown("existing_rule");
}

function isSelect(value: AttributeValue): boolean {
  return typeof value === "object" && value !== null && "kind" in value && value.kind === "select";
}
