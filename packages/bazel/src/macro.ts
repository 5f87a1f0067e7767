import { type Arguments, StarlarkFunction, type Value } from "@deplark/interpreter";
import { PartialCall } from "./models/skylib-partial.ts";
import { SymbolicMacro } from "./symbolic-macro.ts";

/** A function that may make targets, and that deplark can run. */
export type Macro = StarlarkFunction | SymbolicMacro | PartialCall;

export function isMacro(value: Value): value is Macro {
  return (
    value instanceof StarlarkFunction ||
    value instanceof SymbolicMacro ||
    value instanceof PartialCall
  );
}

/** Each parameter in order, with its default if it has one. */
export function parametersOf(macro: Macro): ReadonlyMap<string, Value | undefined> {
  if (macro instanceof SymbolicMacro) return macro.defaults;
  if (!(macro instanceof StarlarkFunction)) return new Map();
  return new Map(macro.named.map((name) => [name, macro.definition.defaults.get(name)]));
}

/** The parameters that the positional arguments of a call bind. `*args` is left out. */
export function positionalNames(callee: Value, args: Arguments): readonly string[] {
  return callee instanceof StarlarkFunction
    ? callee.positional.slice(0, args.positional.length)
    : [];
}

/** The arguments of a call by name, those given by position included. */
export function argumentsByName(callee: Value, args: Arguments): ReadonlyMap<string, Value> {
  if (args.positional.length === 0) return args.named;
  const positional = positionalNames(callee, args).map((name, index) => {
    return [name, args.positional[index] ?? null] as const;
  });
  return new Map([...positional, ...args.named]);
}
