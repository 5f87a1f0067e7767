import { type Methods, unpack } from "./builtin.ts";
import { equal } from "./compare.ts";
import {
  boundOf,
  checkSize,
  itemsOf,
  itemsOrUnknown,
  offsetOf,
  paidItemsOf,
} from "./conversions.ts";
import { fail, UnknownValueError } from "./errors.ts";
import { repr } from "./format.ts";
import { missingItem } from "./indexing.ts";
import { spend } from "./meter.ts";
import { SET_OPERATORS } from "./operators.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import { type Arguments, List, Tuple, type Value } from "./values.ts";

function indexIn(list: List, item: Value, start = 0, end = list.items.length): number {
  for (let at = start; at < end; at++) if (equal(list.items[at] ?? null, item)) return at;
  return fail(`${repr(item)} not found in list`);
}

/** Gives the items of a list that is about to grow. */
function writable(list: List): Value[] {
  list.checkMutable();
  return list.items;
}

export function extendList(list: List, iterable: Value): void {
  const added = [...itemsOrUnknown(iterable)];
  const items = writable(list);
  checkSize(items.length + added.length);
  spend(added.length / 8);
  for (const item of added) items.push(item);
}

export const LIST_METHODS: Methods<List> = {
  append: (list, args) => {
    writable(list).push(unpack(args, "x")[0]);
    return null;
  },
  clear: (list, args) => {
    unpack(args);
    list.splice(0, list.items.length);
    return null;
  },
  extend: (list, args) => {
    extendList(list, unpack(args, "x")[0]);
    return null;
  },
  index: (list, args) => {
    const [item, start, end] = unpack(args, "x", "start?", "end?");
    const { length } = list.items;
    return BigInt(indexIn(list, item, boundOf(start, length, 0), boundOf(end, length, length)));
  },
  insert: (list, args) => {
    const [index, item] = unpack(args, "i", "x");
    list.splice(boundOf(index, list.items.length, 0), 0, item);
    return null;
  },
  pop: (list, args) => {
    const [index = -1n] = unpack(args, "i?");
    list.checkMutable();
    return list.splice(offsetOf(index, list.items.length), 1)[0] ?? null;
  },
  remove: (list, args) => {
    list.checkMutable();
    list.splice(indexIn(list, unpack(args, "x")[0]), 1);
    return null;
  },
};

/** Stores the pairs of a dict or an iterable, then the keyword arguments. */
export function updateDict(dict: Dict, { positional, named }: Arguments): void {
  const [source = new Dict()] = unpack({ positional, named: new Map() }, "pairs?");
  if (named.has("**")) throw new UnknownValueError("**kwargs");
  dict.checkMutable();
  if (source instanceof Dict) dict.unlisted ??= source.unlisted;
  const pairs =
    source instanceof Dict
      ? source.entries()
      : paidItemsOf(source, 1).map((pair) => paidItemsOf(pair, 1));
  for (const [key, value, ...rest] of [...pairs, ...named]) {
    if (key === undefined || value === undefined || rest.length > 0) fail("an item is not a pair");
    dict.set(key, value);
  }
}

function view(pick: (key: Value, value: Value) => Value, steps = 1 / 4): Methods<Dict>[string] {
  return (dict, args) => {
    unpack(args);
    spend(dict.size * steps);
    return new List(dict.entries().map(([key, value]) => pick(key, value)));
  };
}

export const DICT_METHODS: Methods<Dict> = {
  clear: (dict, args) => {
    unpack(args);
    dict.checkMutable();
    for (const [key] of dict.entries()) dict.delete(key);
    return null;
  },
  get: (dict, args) => {
    const [key, fallback = null] = unpack(args, "key", "default?");
    const value = dict.get(key);
    return value === undefined ? fallback : value;
  },
  items: view((key, value) => new Tuple([key, value]), 3),
  keys: view((key) => key),
  pop: (dict, args) => {
    const [key, fallback] = unpack(args, "key", "default?");
    const value = dict.get(key);
    dict.delete(key);
    if (value !== undefined) return value;
    return fallback === undefined ? missingItem(dict, key) : fallback;
  },
  popitem: (dict, args) => {
    unpack(args);
    const entry = dict.first() ?? fail("empty dict");
    dict.delete(entry[0]);
    return new Tuple(entry);
  },
  setdefault: (dict, args) => {
    const [key, fallback = null] = unpack(args, "key", "default?");
    if (dict.get(key) === undefined) dict.set(key, fallback);
    return dict.get(key) ?? null;
  },
  update: (dict, args) => {
    updateDict(dict, args);
    return null;
  },
  values: view((_, value) => value),
};

type SetOperator = keyof typeof SET_OPERATORS;

function combine(operator: SetOperator): (set: StarlarkSet, args: Arguments) => StarlarkSet {
  return (set, { positional, named }) => {
    unpack({ positional: [], named });
    const others = positional.map((other) => new StarlarkSet(itemsOf(other)));
    return others.reduce(SET_OPERATORS[operator], new StarlarkSet(set.items));
  };
}

export function replaceItems(set: StarlarkSet, items: readonly Value[]): null {
  set.checkMutable();
  for (const item of set.items) set.delete(item);
  for (const item of items) set.add(item);
  return null;
}

function combineInPlace(operator: SetOperator): Methods<StarlarkSet>[string] {
  return (set, args) => replaceItems(set, combine(operator)(set, args).items);
}

function relation(
  holds: (set: StarlarkSet, other: StarlarkSet) => boolean,
): Methods<StarlarkSet>[string] {
  return (set, args) => holds(set, new StarlarkSet(itemsOf(unpack(args, "other")[0])));
}

export const SET_METHODS: Methods<StarlarkSet> = {
  add: (set, args) => {
    set.add(unpack(args, "x")[0]);
    return null;
  },
  clear: (set, args) => replaceItems(set, unpack(args)),
  difference: combine("-"),
  difference_update: combineInPlace("-"),
  discard: (set, args) => {
    set.delete(unpack(args, "x")[0]);
    return null;
  },
  intersection: combine("&"),
  intersection_update: combineInPlace("&"),
  isdisjoint: relation((set, other) => !set.items.some((item) => other.has(item))),
  issubset: relation((set, other) => set.items.every((item) => other.has(item))),
  issuperset: relation((set, other) => other.items.every((item) => set.has(item))),
  pop: (set, args) => {
    unpack(args);
    const [first = fail("empty set")] = [set.first()];
    set.delete(first);
    return first;
  },
  remove: (set, args) => {
    const [item] = unpack(args, "x");
    return set.delete(item) ? null : fail(`${repr(item)} not found in set`);
  },
  symmetric_difference: combine("^"),
  symmetric_difference_update: combineInPlace("^"),
  union: combine("|"),
  update: (set, { positional, named }) => {
    unpack({ positional: [], named });
    set.checkMutable();
    const others = positional.map((other) => new StarlarkSet(itemsOf(other)));
    for (const other of others) for (const item of other.items) set.add(item);
    return null;
  },
};
