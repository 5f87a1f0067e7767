import { fail, LimitError } from "./errors.ts";
import { ITEMS_PER_STEP, spend, spendOnInt, spendOnScan } from "./meter.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import {
  List,
  Range,
  requireKnown,
  StarlarkObject,
  Tuple,
  typeOf,
  Unknown,
  type Value,
} from "./values.ts";

/** The most items or characters in one value, so that a few steps cannot exhaust memory. */
const MAX_SIZE = 1 << 24;

export function checkSize(size: number | bigint): void {
  if (size > MAX_SIZE)
    throw new LimitError(`a value is larger than the limit of ${MAX_SIZE} items`);
}

export function mismatch(value: Value, wanted: string): never {
  requireKnown(value);
  return fail(`got ${typeOf(value)}, want ${wanted}`);
}

export function asString(value: Value): string {
  return typeof value === "string" ? value : mismatch(value, "string");
}

export function asInt(value: Value): bigint {
  if (typeof value !== "bigint") return mismatch(value, "int");
  spendOnInt(value);
  return value;
}

export function asBool(value: Value): boolean {
  return typeof value === "boolean" ? value : mismatch(value, "bool");
}

export function isNumber(value: Value): value is bigint | number {
  return typeof value === "bigint" || typeof value === "number";
}

export function truth(value: Value): boolean {
  if (!(value instanceof StarlarkObject)) return Number.isNaN(value) || Boolean(value);
  requireKnown(value);
  if (value instanceof List && value.items[0] instanceof Unknown) {
    spendOnScan(value.items.length);
    if (value.items.every((item) => item instanceof Unknown)) requireKnown(value.items[0]);
  }
  return sizeOf(value) !== 0;
}

export function sizeOf(value: Value): number | undefined {
  if (typeof value === "string") return value.length;
  if (value instanceof Dict || value instanceof StarlarkSet) return value.size;
  if (value instanceof Range) return Number(value.length);
  return value instanceof List || value instanceof Tuple ? value.items.length : undefined;
}

/** What a loop over the value visits. The result may be the value's own storage. */
export function itemsOf(value: Value): readonly Value[] {
  if (value instanceof List || value instanceof Tuple || value instanceof StarlarkSet) {
    return value.items;
  }
  if (value instanceof Dict) return value.entries().map(([key]) => key);
  if (!(value instanceof Range)) return mismatch(value, "an iterable");
  checkSize(value.length);
  spend(Number(value.length));
  return [...value];
}

/** Like `itemsOf`, for uses that depend on where items stand or how many there are. */
export function knownItemsOf(value: Value): readonly Value[] {
  if (value instanceof List) requireKnown(value.findUnknown() ?? null);
  return itemsOf(value);
}

/** Like `itemsOf`, but also charges the thread `steps` for each item. */
export function paidItemsOf(value: Value, steps: number): readonly Value[] {
  const items = itemsOf(value);
  spend(items.length * steps);
  return items;
}

/** The items to copy from a value. An unknown value gives one unknown item. */
export function itemsOrUnknown(value: Value): readonly Value[] {
  return value instanceof Unknown ? [value] : paidItemsOf(value, 1 / ITEMS_PER_STEP);
}

/** Turns an index that may count from the end into an offset within `length`. */
export function offsetOf(index: Value, length: number): number {
  const given = Number(asInt(index));
  const offset = given < 0 ? given + length : given;
  if (offset < 0 || offset >= length) fail(`index ${given} out of range: length is ${length}`);
  return offset;
}

/** Clamps an optional bound, which may count from the end, to `0..length`. */
export function boundOf(bound: Value | undefined, length: number, absent: number): number {
  if (bound === undefined || bound === null) return absent;
  const given = Number(asInt(bound));
  return Math.min(Math.max(given < 0 ? given + length : given, 0), length);
}
