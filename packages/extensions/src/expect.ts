// Checks the values that scripts hand over. `what` names the value in the error.
import { didYouMean } from "@deplark/engine";
import {
  Dict,
  fail,
  List,
  repr,
  spend,
  StarlarkObject,
  Tuple,
  typeOf,
  type Value,
} from "@deplark/interpreter";

export function wrongType(value: Value, what: string, wanted: string): never {
  return fail(`${what}: got ${typeOf(value)}, want ${wanted}`);
}

/** Checks for a string, and charges `steps` for each character, since the caller will read it. */
export function expectString(value: Value, what: string, steps = 1 / 8): string {
  if (typeof value !== "string") return wrongType(value, what, "string");
  spend(value.length * steps);
  return value;
}

export function expectBool(value: Value, what: string): boolean {
  return typeof value === "boolean" ? value : wrongType(value, what, "bool");
}

export function expectList(value: Value, what: string, wanted: string): readonly Value[] {
  const isSequence = value instanceof List || value instanceof Tuple;
  if (!isSequence) return wrongType(value, what, wanted);
  spend(value.items.length);
  return value.items;
}

export function expectStrings(value: Value, what: string): string[] {
  return expectList(value, what, "a list of strings").map((item, index) => {
    return expectString(item, `item ${index} of ${what}`);
  });
}

/** The entries of a dict whose keys are strings. */
export function expectEntries(value: Value, what: string): [string, Value][] {
  if (!(value instanceof Dict)) return wrongType(value, what, "dict");
  return value.entries().map(([key, item]) => [expectString(key, `a key of ${what}`), item]);
}

export function expectFunction(value: Value, what: string): Value {
  return value instanceof StarlarkObject && value.call ? value : wrongType(value, what, "function");
}

export function expectChoice<Choice extends string>(
  value: Value,
  what: string,
  choices: readonly Choice[],
): Choice {
  const text = expectString(value, what);
  const valid = choices.map((choice) => repr(choice)).join(", ");
  return (
    choices.find((choice) => choice === text) ??
    fail(`${what}: got ${repr(text)}, want one of ${valid}${didYouMean(text, choices)}`)
  );
}
