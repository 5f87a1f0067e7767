import { attributeNames, getAttribute } from "./attributes.ts";
import { Builtin, type Implementation, pure, unpack } from "./builtin.ts";
import { updateDict } from "./collection-methods.ts";
import { compare } from "./compare.ts";
import {
  asBool,
  asInt,
  asString,
  isNumber,
  itemsOf,
  knownItemsOf,
  mismatch,
  paidItemsOf,
  sizeOf,
  truth,
} from "./conversions.ts";
import { fail } from "./errors.ts";
import { repr, str, truncate } from "./format.ts";
import { spend, spendOnInt, spendOnScan } from "./meter.ts";
import type { Thread } from "./thread.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import {
  type Arguments,
  List,
  orUnknown,
  Range,
  requireKnown,
  Tuple,
  typeOf,
  type Value,
} from "./values.ts";

const EMPTY = new Tuple([]);
const STEPS_PER_TUPLE = 3;
const STEPS_PER_PRINT = 100;
const BASE_PREFIXES: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };

function parseInt(text: string, base: number): bigint {
  if (base !== 0 && (base < 2 || base > 36)) fail("base must be 0 or between 2 and 36");
  spend(text.length + text.length ** 2 / 512);
  const unsigned = text.replace(/^[+-]/, "").toLowerCase();
  const marked = BASE_PREFIXES[unsigned.slice(0, 2)];
  const prefixed = marked !== undefined && (base === 0 || base === marked);
  const radix = prefixed ? marked : base || 10;
  const digits = Array.from(unsigned.slice(prefixed ? 2 : 0), (d) => Number.parseInt(d, radix));
  const oldOctal = base === 0 && /^0+[1-9]/.test(unsigned);
  if (digits.length === 0 || digits.some(Number.isNaN) || oldOctal) {
    fail(`invalid literal with base ${base}: ${repr(text)}`);
  }
  const size = digits.reduce((total, digit) => total * BigInt(radix) + BigInt(digit), 0n);
  return text.startsWith("-") ? -size : size;
}

function parseFloat(text: string): number {
  spend(text.length / 4);
  if (/^[+-]?nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  const valid =
    /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
  return valid ? Number(text) : fail(`invalid float literal: ${repr(text)}`);
}

function sort(items: readonly Value[], key: Value, sign: number, thread: Thread): Value[] {
  spend(items.length * (key === null ? 1 : 4));
  const keyed = items.map((item) => ({
    item,
    key: key === null ? item : thread.call(key, { positional: [item], named: new Map() }),
  }));
  return keyed.sort((a, b) => sign * compare(a.key, b.key)).map(({ item }) => item);
}

function extreme(sign: number): Implementation {
  return ({ positional, named }, thread) => {
    const [key = null] = unpack({ positional: [], named }, "key?");
    const items = positional.length === 1 ? itemsOf(positional[0] ?? null) : positional;
    const [best = fail("expected at least one item")] = sort(items, key, sign, thread);
    return best;
  };
}

function only(args: Arguments): Value {
  const [value] = unpack(args, "x");
  requireKnown(value);
  if (typeof value === "bigint") spendOnInt(value);
  return value;
}

const FUNCTIONS: Readonly<Record<string, Implementation>> = {
  abs: (args) => {
    const value = only(args);
    if (!isNumber(value)) return mismatch(value, "a number");
    return value < 0 ? -value : value;
  },
  all: (args) => paidItemsOf(only(args), 1 / 4).every(truth),
  any: (args) => paidItemsOf(only(args), 1 / 4).some(truth),
  bool: (args) => truth(unpack(args, "x?")[0] ?? false),
  dict: (args) => {
    const dict = new Dict();
    updateDict(dict, args);
    return dict;
  },
  dir: (args) => new List(attributeNames(only(args))),
  enumerate: (args) => {
    const [iterable, start = 0n] = unpack(args, "x", "start?");
    const pair = (item: Value, at: number): Value => new Tuple([asInt(start) + BigInt(at), item]);
    const items = knownItemsOf(iterable);
    spend(items.length * STEPS_PER_TUPLE);
    return new List(items.map(pair));
  },
  float: (args) => {
    const [value = 0] = unpack(args, "x?");
    if (typeof value === "string") return parseFloat(value);
    return isNumber(value) || typeof value === "boolean"
      ? Number(value)
      : mismatch(value, "a number");
  },
  getattr: (args) => {
    const [object, name, fallback] = unpack(args, "x", "name", "default?");
    const found = getAttribute(object, asString(name));
    if (found !== undefined) return found;
    return fallback === undefined ? fail(`${typeOf(object)} has no field ${repr(name)}`) : fallback;
  },
  hasattr: (args) => {
    const [object, name] = unpack(args, "x", "name");
    requireKnown(object);
    return getAttribute(object, asString(name)) !== undefined;
  },
  hash: (args) => {
    const text = asString(only(args));
    spend(text.length / 2);
    const units = text.split("");
    return BigInt(units.reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0));
  },
  int: (args) => {
    const [value, base] = unpack(args, "x", "base?");
    if (base !== undefined) return parseInt(asString(value), Number(asInt(base)));
    if (typeof value === "string") return parseInt(value, 10);
    if (typeof value === "boolean") return BigInt(value);
    return isNumber(value) ? truncate(value) : mismatch(value, "a string, number or bool");
  },
  len: (args) => {
    const value = only(args);
    if (value instanceof List) knownItemsOf(value);
    return BigInt(sizeOf(value) ?? mismatch(value, "a string or a collection"));
  },
  list: (args) => new List([...iterableArgument(args)]),
  max: extreme(-1),
  min: extreme(1),
  range: (args) => {
    const [first, second, step = 1n] = unpack(args, "start", "stop?", "step?");
    if (step === 0n) fail("step cannot be zero");
    const [start, stop] = second === undefined ? [0n, first] : [first, second];
    return new Range(asInt(start), asInt(stop), asInt(step));
  },
  repr: (args) => repr(only(args)),
  reversed: (args) => new List(itemsOf(only(args)).toReversed()),
  set: (args) => new StarlarkSet(iterableArgument(args)),
  sorted: (args, thread) => {
    const [iterable, key = null, reverse = false] = unpack(args, "x", "key?", "reverse?");
    return new List(sort(itemsOf(iterable), key, asBool(reverse) ? -1 : 1, thread));
  },
  str: (args) => str(only(args)),
  tuple: (args) => new Tuple([...iterableArgument(args)]),
  type: (args) => typeOf(only(args)),
  zip: ({ positional, named }) => {
    unpack({ positional: [], named });
    const columns = positional.map(knownItemsOf);
    const length = columns.length === 0 ? 0 : Math.min(...columns.map((items) => items.length));
    spend(length * (STEPS_PER_TUPLE + columns.length / 2));
    const row = (_: unknown, at: number): Value => new Tuple(columns.map((c) => c[at] ?? null));
    return new List(Array.from({ length }, row));
  },
};

function iterableArgument(args: Arguments): readonly Value[] {
  const [iterable = EMPTY] = unpack(args, "x?");
  return itemsOf(iterable);
}

function message({ positional, named }: Arguments): string {
  const words = [...positional, ...(named.has("msg") ? [named.get("msg") ?? null] : [])];
  const texts = words.map((word) => orUnknown(() => str(word)));
  const separator = asString(named.get("sep") ?? " ");
  spendOnScan(texts.length * separator.length);
  return texts.map((text) => (typeof text === "string" ? text : "<unknown>")).join(separator);
}

/** The names that every Starlark program has. */
export const UNIVERSE: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["None", null],
  ["True", true],
  ["False", false],
  ...Object.entries(FUNCTIONS).map(([name, run]) => [name, pure(name, run)] as const),
  ["fail", new Builtin("fail", (args) => fail(message(args)))],
  [
    "print",
    new Builtin("print", (args, thread) => {
      const text = message(args);
      spend(STEPS_PER_PRINT + text.length);
      thread.host.print?.(text);
      return null;
    }),
  ],
]);
