import {
  Builtin,
  Dict,
  itemsOf,
  List,
  mismatch,
  pure,
  repr,
  Struct,
  unpack,
  Unknown,
  type Value,
} from "@deplark/interpreter";
import { ModelledModule } from "./modelled-module.ts";

// As in skylib, a set is a struct whose field `_values` is a dict with the elements as its keys.

function makeSet(elements: readonly Value[]): Struct {
  return new Struct(new Map([["_values", new Dict(elements.map((element) => [element, null]))]]));
}

export function isSet(value: Value): boolean {
  return value instanceof Struct && value.field("_values") instanceof Dict;
}

function tableOf(set: Value): Dict {
  const table = set instanceof Struct ? set.field("_values") : undefined;
  return table instanceof Dict ? table : mismatch(set, "a set");
}

function elementsOf(set: Value): readonly Value[] {
  return itemsOf(tableOf(set));
}

function has(set: Value, element: Value): boolean {
  return tableOf(set).get(element) !== undefined;
}

function isSubset(a: Value, b: Value): boolean {
  return elementsOf(a).every((element) => has(b, element));
}

function ofOne(name: string, compute: (set: Value) => Value): Builtin {
  return pure(name, (args) => compute(unpack(args, "s")[0]));
}

function ofTwo(name: string, compute: (a: Value, b: Value) => Value): Builtin {
  return pure(name, (args) => compute(...unpack(args, "a", "b")));
}

/** Not `pure`: if the element is unknown the set would be wrong from then on, so the macro stops. */
function changing(name: string, change: (table: Dict, element: Value) => void): Builtin {
  return new Builtin(name, (args) => {
    const [set, element] = unpack(args, "s", "e");
    if (!(set instanceof Unknown)) change(tableOf(set), element);
    return set;
  });
}

export const SETS = new ModelledModule([
  pure("make", (args) => {
    const [elements = null] = unpack(args, "elements?");
    return makeSet(elements === null ? [] : itemsOf(elements));
  }),
  pure("contains", (args) => has(...unpack(args, "a", "e"))),
  pure("union", ({ positional }) => makeSet(positional.flatMap(elementsOf))),
  ofOne("copy", (set) => makeSet(elementsOf(set))),
  ofOne("length", (set) => BigInt(tableOf(set).size)),
  ofOne("to_list", (set) => new List([...elementsOf(set)])),
  ...["repr", "str"].map((name) => ofOne(name, (set) => repr(new List([...elementsOf(set)])))),
  ofTwo("difference", (a, b) => makeSet(elementsOf(a).filter((element) => !has(b, element)))),
  ofTwo("intersection", (a, b) => makeSet(elementsOf(a).filter((element) => has(b, element)))),
  ofTwo("disjoint", (a, b) => !elementsOf(a).some((element) => has(b, element))),
  ofTwo("is_subset", isSubset),
  ofTwo("is_equal", (a, b) => isSubset(a, b) && isSubset(b, a)),
  changing("insert", (table, element) => table.set(element, null)),
  changing("remove", (table, element) => table.delete(element)),
]);
