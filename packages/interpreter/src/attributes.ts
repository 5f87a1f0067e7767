import { Builtin, type Methods, pure } from "./builtin.ts";
import { DICT_METHODS, LIST_METHODS, SET_METHODS } from "./collection-methods.ts";
import { STRING_METHODS } from "./string-methods.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import { List, StarlarkObject, type Value } from "./values.ts";

/** Methods that change nothing, so that an unknown argument only makes their result unknown. */
const READING_METHODS = new Set(["get", "index"]);

function bind<Receiver>(
  methods: Methods<Receiver>,
  receiver: Receiver,
  name: string,
): Value | undefined {
  const method = Object.hasOwn(methods, name) ? methods[name] : undefined;
  if (!method) return undefined;
  return typeof receiver === "string" || READING_METHODS.has(name)
    ? pure(name, (args) => method(receiver, args))
    : new Builtin(name, (args) => method(receiver, args));
}

/** The field or bound method of that name, if the value has one. */
export function getAttribute(value: Value, name: string): Value | undefined {
  if (typeof value === "string") return bind(STRING_METHODS, value, name);
  if (value instanceof List) return bind(LIST_METHODS, value, name);
  if (value instanceof Dict) return bind(DICT_METHODS, value, name);
  if (value instanceof StarlarkSet) return bind(SET_METHODS, value, name);
  return value instanceof StarlarkObject ? value.field?.(name) : undefined;
}

export function attributeNames(value: Value): string[] {
  if (typeof value === "string") return Object.keys(STRING_METHODS);
  if (value instanceof List) return Object.keys(LIST_METHODS);
  if (value instanceof Dict) return Object.keys(DICT_METHODS);
  if (value instanceof StarlarkSet) return Object.keys(SET_METHODS);
  return (value instanceof StarlarkObject ? (value.fieldNames?.() ?? []) : []).toSorted();
}
