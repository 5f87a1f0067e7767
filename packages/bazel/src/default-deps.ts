import type { Value } from "@deplark/interpreter";
import { type AttributeValue, itemsOfAttribute, toAttributeValue } from "./attribute-value.ts";
import { isMacro, parametersOf } from "./macro.ts";
import { RuleDefinition } from "./rule-definition.ts";

/** What a rule or macro takes for an argument that a call leaves out. `undefined` if it must be given. */
export function defaultOf(callee: Value, argument: string): Value | undefined {
  if (callee instanceof RuleDefinition) {
    // An attribute that another repository declares is taken to have no default, like its rules.
    const attribute = callee.schema.attributes.get(argument);
    return attribute && attribute.holds !== "unknown" ? attribute.defaultValue : null;
  }
  const parameters = isMacro(callee) ? parametersOf(callee) : undefined;
  return parameters?.has(argument) ? parameters.get(argument) : null;
}

/**
 * The deps that a callee really gets. Its default stands in for an argument that is missing, and
 * for a rule also in each branch of a `select()` that is `None`.
 */
export function withDefaultDeps(
  callee: Value,
  argument: string,
  given: AttributeValue | undefined,
): AttributeValue | undefined {
  const fallback = toAttributeValue(defaultOf(callee, argument) ?? null);
  if (itemsOfAttribute(fallback).length === 0) return given;
  if (given === undefined || given === null) return fallback;
  return callee instanceof RuleDefinition ? fillBranches(given, fallback) : given;
}

function fillBranches(value: AttributeValue, fallback: AttributeValue): AttributeValue {
  if (typeof value !== "object" || value === null) return value;
  if (!("kind" in value)) return value.map((item) => fillBranches(item, fallback));
  if (value.kind !== "select") return value;
  return { ...value, entries: value.entries.map(([key, branch]) => [key, branch ?? fallback]) };
}
