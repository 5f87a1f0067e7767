import {
  type Builtin,
  Dict,
  fail,
  itemsOf,
  itemsOrUnknown,
  List,
  mismatch,
  pure,
  repr,
  StarlarkSet,
  Struct,
  Tuple,
  typeOf,
  Unknown,
  UnknownValueError,
  unpack,
  type Value,
} from "@deplark/interpreter";
import { select } from "../selection.ts";
import { ModelledModule } from "./modelled-module.ts";
import { PARTIAL } from "./skylib-partial.ts";
import { PATHS } from "./skylib-paths.ts";
import { isSet, SETS } from "./skylib-sets.ts";

function entriesOf(value: Value): (readonly [Value, Value])[] {
  return value instanceof Dict ? value.entries() : mismatch(value, "dict");
}

const DICTS = new ModelledModule([
  pure("add", ({ positional, named }) => {
    if (named.has("**")) throw new UnknownValueError("**kwargs");
    const sum = new Dict([...positional.flatMap(entriesOf), ...named]);
    sum.unlisted = positional
      .filter((each) => each instanceof Dict)
      .find((each) => each.unlisted)?.unlisted;
    return sum;
  }),
  pure("omit", (args) => {
    const [dictionary, keys] = unpack(args, "dictionary", "keys");
    const omitted = new StarlarkSet(itemsOf(keys));
    return new Dict(entriesOf(dictionary).filter(([key]) => !omitted.has(key)));
  }),
  pure("pick", (args) => {
    const [dictionary, keys] = unpack(args, "dictionary", "keys");
    const all = new Dict(entriesOf(dictionary));
    return new Dict(
      itemsOf(keys).flatMap((key) => {
        const value = all.get(key);
        return value === undefined ? [] : [[key, value] as const];
      }),
    );
  }),
]);

function typeTest(name: string, holds: (value: Value) => boolean): Builtin {
  return pure(name, (args) => {
    const [value] = unpack(args, "v");
    return value instanceof Unknown ? value : holds(value);
  });
}

const TYPES = new ModelledModule([
  ...["bool", "depset", "dict", "function", "int", "list", "string", "tuple"].map((type) => {
    return typeTest(`is_${type}`, (value) => typeOf(value) === type);
  }),
  typeTest("is_none", (value) => value === null),
  typeTest("is_set", isSet),
]);

/** Gives each key of a tuple a branch of its own. */
function spreadKeys(conditions: Value): Dict {
  const branches = new Dict();
  for (const [keys, value] of entriesOf(conditions)) {
    for (const key of keys instanceof Tuple ? keys.items : [keys]) {
      if (branches.get(key) !== undefined) fail(`the key ${repr(key)} appears more than once`);
      branches.set(key, value);
    }
  }
  return branches;
}

const SELECTS = new ModelledModule([
  pure("with_or", (args) => select(spreadKeys(unpack(args, "input_dict", "no_match_error?")[0]))),
  pure("with_or_dict", (args) => spreadKeys(unpack(args, "input_dict")[0])),
]);

function interspersing(name: string, pair: (separator: Value, item: Value) => Value[]): Builtin {
  return pure(name, (args) => {
    const [separator, iterable] = unpack(args, "separator", "iterable");
    return new List(itemsOf(iterable).flatMap((item) => pair(separator, item)));
  });
}

const COLLECTIONS = new ModelledModule([
  interspersing("after_each", (separator, item) => [item, separator]),
  interspersing("before_each", (separator, item) => [separator, item]),
  pure("uniq", (args) => {
    const items = itemsOrUnknown(unpack(args, "iterable")[0]);
    // The known items stay known. An unknown item stands for any number of others, be it none.
    const known = new StarlarkSet(items.filter((item) => !(item instanceof Unknown)));
    return new List(items.filter((item) => item instanceof Unknown || known.delete(item)));
  }),
]);

const STRUCTS = new ModelledModule([
  pure("to_dict", (args) => {
    const [struct] = unpack(args, "s");
    return struct instanceof Struct ? new Dict(struct.fields) : mismatch(struct, "struct");
  }),
]);

/** What the files of skylib export, by their path and then by the symbol. */
export const SKYLIB: Readonly<Record<string, Readonly<Record<string, Value>>>> = {
  "lib/collections.bzl": { collections: COLLECTIONS },
  "lib/dicts.bzl": { dicts: DICTS },
  "lib/new_sets.bzl": { sets: SETS },
  "lib/partial.bzl": { partial: PARTIAL },
  "lib/paths.bzl": { paths: PATHS },
  "lib/selects.bzl": { selects: SELECTS },
  "lib/sets.bzl": { sets: SETS },
  "lib/structs.bzl": { structs: STRUCTS },
  "lib/types.bzl": { types: TYPES },
};
