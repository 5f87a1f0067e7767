import {
  type Arguments,
  asString,
  Builtin,
  Dict,
  itemsOf,
  mismatch,
  pure,
  Struct,
  type Thread,
  Tuple,
  Unknown,
  unpack,
  type Value,
} from "@deplark/interpreter";
import { openPackages } from "../package-functions.ts";
import { ModelledModule } from "./modelled-module.ts";

// As in skylib, a partial is a struct with these fields.
const FIELDS = ["function", "args", "kwargs"];

function make({ positional, named }: Arguments): Value {
  const keywords = new Dict([...named].filter(([name]) => name !== "func"));
  const fields: [string, Value][] = [
    ["function", positional[0] ?? named.get("func") ?? null],
    ["args", new Tuple(positional.slice(1))],
    ["kwargs", keywords],
  ];
  return new Struct(new Map(fields));
}

function isPartial(value: Value): value is Struct {
  return value instanceof Struct && FIELDS.every((name) => value.fields.has(name));
}

function call({ positional: [partial = null, ...rest], named }: Arguments, thread: Thread): Value {
  // An unknown partial may be of a rule, so the call is recorded like any call of an unknown function.
  const parts =
    partial instanceof Unknown ? make({ positional: [partial], named: new Map() }) : partial;
  if (!isPartial(parts)) return mismatch(parts, "a partial");
  const [callee = null, bound = null, keywords = null] = FIELDS.map((name) => parts.field(name));
  const entries = keywords instanceof Dict ? keywords.entries() : mismatch(keywords, "dict");
  const args = {
    positional: [...itemsOf(bound), ...rest],
    named: new Map([...entries.map(([key, value]) => [asString(key), value] as const), ...named]),
  };
  const pkg = openPackages.get(thread);
  return pkg ? pkg.callRule(callee, args) : thread.call(callee, args);
}

/** It may call a rule or a macro, so a BUILD file that calls it is followed as for a macro. */
export class PartialCall extends Builtin {
  constructor() {
    super("call", call);
  }
}

export const PARTIAL = new ModelledModule([
  pure("make", make),
  pure("is_instance", (args) => {
    const [value] = unpack(args, "v");
    return value instanceof Unknown ? value : isPartial(value);
  }),
  new PartialCall(),
]);
