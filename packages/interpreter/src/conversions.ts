import { fail, LimitError } from "./errors.ts";
import {
  Dict,
  List,
  Range,
  requireKnown,
  StarlarkObject,
  StarlarkSet,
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
  return typeof value === "bigint" ? value : mismatch(value, "int");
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
  if (value instanceof List && value.items.every((item) => item instanceof Unknown)) {
    value.items.forEach(requireKnown);
  }
  return sizeOf(value) !== 0;
}

export function sizeOf(value: Value): number | undefined {
  if (typeof value === "string") return value.length;
  if (value instanceof Dict) return value.size;
  if (value instanceof Range) return Number(value.length);
  const hasItems = value instanceof List || value instanceof Tuple || value instanceof StarlarkSet;
  return hasItems ? value.items.length : undefined;
}

/** What a loop over the value visits. The result may be the value's own storage. */
export function itemsOf(value: Value): readonly Value[] {
  if (value instanceof List || value instanceof Tuple || value instanceof StarlarkSet) {
    return value.items;
  }
  if (value instanceof Dict) return value.entries().map(([key]) => key);
  if (!(value instanceof Range)) return mismatch(value, "an iterable");
  checkSize(value.length);
  return [...value];
}

/** Like `itemsOf`, for uses that depend on where items stand or how many there are. */
export function knownItemsOf(value: Value): readonly Value[] {
  const items = itemsOf(value);
  if (value instanceof List) items.forEach(requireKnown);
  return items;
}

/** Like `itemsOf`, but an unknown value gives one unknown item. */
export function itemsOrUnknown(value: Value): readonly Value[] {
  return value instanceof Unknown ? [value] : itemsOf(value);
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
