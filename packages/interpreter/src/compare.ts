import { isNumber, knownItemsOf, paidItemsOf } from "./conversions.ts";
import { fail } from "./errors.ts";
import { spend, spendOnInt, spendOnScan } from "./meter.ts";
import { Dict, hashKey, StarlarkSet } from "./tables.ts";
import {
  List,
  Range,
  requireKnown,
  StarlarkObject,
  Struct,
  Tuple,
  typeOf,
  type Value,
} from "./values.ts";

export function equal(a: Value, b: Value): boolean {
  requireKnown(a);
  requireKnown(b);
  spend(1 / 4);
  if (typeof a === "string" && typeof b === "string" && a.length === b.length)
    spendOnScan(a.length / 4);
  if (isNumber(a) && isNumber(b)) return compare(a, b) === 0;
  if (a === b) return true;
  if (!(a instanceof StarlarkObject && b instanceof StarlarkObject) || a.type !== b.type) {
    return false;
  }
  spend(1);
  if (isSequence(a) && isSequence(b)) {
    if (a.items.length === b.items.length) return a.items.every((x, at) => same(x, b.items[at]));
    for (const each of [a, b]) {
      if (each instanceof List) knownItemsOf(each);
      else paidItemsOf(each, 1 / 8).forEach(requireKnown);
    }
    return false;
  }
  if (a instanceof Dict && b instanceof Dict) {
    return a.size === b.size && a.entries().every(([key, value]) => same(value, b.get(key)));
  }
  if (a instanceof StarlarkSet && b instanceof StarlarkSet) {
    return a.size === b.size && a.items.every((item) => b.has(item));
  }
  if (a instanceof Struct && b instanceof Struct) {
    spend(a.fields.size);
    const fields = [...a.fields];
    return fields.length === b.fields.size && fields.every(([n, x]) => same(x, b.fields.get(n)));
  }
  if (a instanceof Range && b instanceof Range) {
    const sameStep = a.length === 1n || a.step === b.step;
    return a.length === b.length && (a.length === 0n || (a.start === b.start && sameStep));
  }
  return hashKey(a) === hashKey(b);
}

function same(a: Value, b: Value | undefined): boolean {
  return b !== undefined && equal(a, b);
}

function isSequence(value: Value): value is List | Tuple {
  return value instanceof List || value instanceof Tuple;
}

/** Negative, zero or positive, as `a` is less than, equal to or greater than `b`. */
export function compare(a: Value, b: Value): number {
  requireKnown(a);
  requireKnown(b);
  spend(1 / 2);
  if (isNumber(a) && isNumber(b)) {
    if (typeof a === "bigint") spendOnInt(a);
    if (typeof b === "bigint") spendOnInt(b);
    // The specification puts NaN above every number and makes it equal to itself.
    return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || Number(a > b) - Number(a < b);
  }
  if (typeof a === "string" && typeof b === "string") {
    spendOnScan(Math.min(a.length, b.length) / 4);
    return Number(a > b) - Number(a < b);
  }
  if (typeof a === "boolean" && typeof b === "boolean") return Number(a) - Number(b);
  if (isSequence(a) && isSequence(b) && a.type === b.type) {
    for (const [index, left] of a.items.entries()) {
      const right = b.items[index];
      if (right === undefined) break;
      if (!equal(left, right)) return compare(left, right);
    }
    return a.items.length - b.items.length;
  }
  if (a instanceof StarlarkObject && b instanceof StarlarkObject && a.type === b.type) {
    if (a.sortKey && b.sortKey) return compare(a.sortKey(), b.sortKey());
  }
  return fail(`unsupported comparison of ${typeOf(a)} with ${typeOf(b)}`);
}
