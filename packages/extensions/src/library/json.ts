import { Lines } from "@deplark/engine";
import {
  Dict,
  fail,
  List,
  repr,
  spend,
  Struct,
  type Thread,
  Tuple,
  typeOf,
  type Value,
} from "@deplark/interpreter";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { builtin } from "../builtin.ts";
import { expectEntries, expectString } from "../expect.ts";
import { listOf, record } from "../record.ts";

const STEPS_PER_TOKEN = 2;

/** Numbers are read from the text, so that an int of any size stays exact. */
function decode(node: Node, text: string): Value {
  const { type, children = [], offset, length } = node;
  if (type === "array") return listOf(children, (child) => decode(child, text));
  if (type === "object") {
    return new Dict(
      children.map((property) => {
        const [key = null, value = null] = property.children?.map((at) => decode(at, text)) ?? [];
        return [key, value] as const;
      }),
    );
  }
  if (type === "string") return String(node.value);
  const token = text.slice(offset, offset + length);
  spend(token.length ** 2 / 4096);
  if (type === "number") return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
  return type === "boolean" ? token === "true" : null;
}

function encode(value: Value, thread: Thread): string {
  thread.step(2);
  const object = (entries: [string, Value][]): string => {
    thread.step(entries.length * Math.log2(entries.length + 1));
    const members = entries
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, item]) => `${encode(key, thread)}:${encode(item, thread)}`);
    return thread.charge(`{${members.join(",")}}`);
  };
  if (value instanceof Dict) return object(expectEntries(value, "a dict"));
  if (value instanceof Struct) return object([...value.fields]);
  if (value instanceof List || value instanceof Tuple) {
    return thread.charge(`[${value.items.map((item) => encode(item, thread)).join(",")}]`);
  }
  if (typeof value === "bigint" || Number.isFinite(value)) return repr(value);
  if (value === null || typeof value === "boolean" || typeof value === "string") {
    return thread.charge(JSON.stringify(value));
  }
  return fail(`cannot encode ${typeof value === "number" ? repr(value) : typeOf(value)} as JSON`);
}

export const JSON_MODULE = record("json", {
  decode: builtin("json.decode", ["x", "default?"], ([given, fallback], thread) => {
    const text = expectString(given, "x", 1 / 4);
    // Each token may become a node of the tree or an error, so each is charged before parsing.
    for (const tokens = /\w+|\S/g; tokens.test(text);) thread.step(STEPS_PER_TOKEN);
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { disallowComments: true });
    const [first] = errors;
    if (root && !first) return decode(root, text);
    if (fallback !== undefined) return fallback;
    const { line, column } = new Lines(text).position(first?.offset ?? 0);
    const cause = first ? printParseErrorCode(first.error) : "ValueExpected";
    return fail(
      `line ${line}, column ${column}: ${cause.replace(/\B[A-Z]/g, " $&").toLowerCase()}`,
    );
  }),
  encode: builtin("json.encode", ["x"], ([value], thread) => encode(value, thread)),
});
