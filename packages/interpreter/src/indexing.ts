import { asInt, knownItemsOf, offsetOf, sizeOf } from "./conversions.ts";
import { fail } from "./errors.ts";
import { repr } from "./format.ts";
import { spend } from "./meter.ts";
import { Dict } from "./tables.ts";
import { List, Range, requireKnown, Tuple, typeOf, type Value } from "./values.ts";

export function getItem(object: Value, index: Value): Value {
  requireKnown(object);
  if (object instanceof Dict) {
    const value = object.get(index);
    return value === undefined ? missingItem(object, index) : value;
  }
  if (typeof object === "string") return object.charAt(offsetOf(index, object.length));
  if (object instanceof Range) return object.at(BigInt(offsetOf(index, Number(object.length))));
  if (object instanceof List || object instanceof Tuple) {
    return knownItemsOf(object)[offsetOf(index, object.items.length)] ?? null;
  }
  return fail(`cannot index a ${typeOf(object)}`);
}

/** What a program gets when it requires a key that the dict does not list. */
export function missingItem(dict: Dict, key: Value): Value {
  return dict.unlisted ? dict.unlisted(key) : fail(`key ${repr(key)} not found in dict`);
}

export function setItem(object: Value, index: Value, value: Value): void {
  requireKnown(object);
  if (object instanceof Dict) {
    object.set(index, value);
  } else if (object instanceof List) {
    object.checkMutable();
    object.splice(offsetOf(index, object.items.length), 1, value);
  } else {
    fail(`cannot assign to an item of a ${typeOf(object)}`);
  }
}

export function getSlice(object: Value, [from = null, to = null, by = null]: Value[]): Value {
  requireKnown(object);
  const length = sizeOf(object) ?? 0;
  const step = by === null ? 1 : Number(asInt(by));
  if (step === 0) fail("slice step cannot be zero");
  const [low, high] = step > 0 ? [0, length] : [-1, length - 1];
  const clamp = (bound: Value, absent: number): number => {
    if (bound === null) return absent;
    const given = Number(asInt(bound));
    return Math.min(Math.max(given < 0 ? given + length : given, low), high);
  };
  const start = clamp(from, step > 0 ? low : high);
  const stop = clamp(to, step > 0 ? high : low);
  const pick = <Item>(at: (index: number) => Item): Item[] => {
    const count = Math.max(Math.ceil((stop - start) / step), 0);
    spend(count / 2);
    return Array.from({ length: count }, (_, index) => at(start + index * step));
  };

  if (typeof object === "string") {
    return step === 1 ? object.slice(start, stop) : pick((at) => object.charAt(at)).join("");
  }
  if (object instanceof Range) {
    return new Range(object.at(BigInt(start)), object.at(BigInt(stop)), object.step * BigInt(step));
  }
  if (!(object instanceof List || object instanceof Tuple)) {
    return fail(`cannot slice a ${typeOf(object)}`);
  }
  const all = knownItemsOf(object);
  const items = step === 1 ? all.slice(start, stop) : pick((at) => all[at] ?? null);
  return object instanceof List ? new List(items) : new Tuple(items);
}
