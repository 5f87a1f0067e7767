import { quote } from "@deplark/starlark";
import { checkSize, isNumber, mismatch } from "./conversions.ts";
import { fail } from "./errors.ts";
import { spend, spendOnInt, spendOnScan } from "./meter.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import {
  type Arguments,
  List,
  Range,
  requireKnown,
  StarlarkObject,
  Struct,
  Tuple,
  type Value,
} from "./values.ts";

export function str(value: Value): string {
  const own = value instanceof StarlarkObject ? value.str?.() : undefined;
  const text = typeof value === "string" ? value : (own ?? repr(value));
  spendOnScan(text.length);
  return text;
}

export function repr(value: Value, enclosing: readonly Value[] = []): string {
  spend(2 + enclosing.length / 4 + (typeof value === "string" ? value.length / 4 : 0));
  if (typeof value === "bigint") spendOnInt(value);
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return value.toString();
  if (typeof value === "number") return formatFloat(value);
  if (typeof value === "string") return quote(value);
  requireKnown(value);
  if (enclosing.includes(value)) return value instanceof Dict ? "{...}" : "[...]";

  let size = 0;
  const inner = (item: Value): string => {
    const text = repr(item, [...enclosing, value]);
    spendOnScan(text.length);
    checkSize((size += text.length));
    return text;
  };
  const join = (items: readonly Value[]): string => items.map(inner).join(", ");
  if (value instanceof List) return `[${join(value.items)}]`;
  if (value instanceof Tuple) return `(${join(value.items)}${value.items.length === 1 ? "," : ""})`;
  if (value instanceof StarlarkSet)
    return value.size === 0 ? "set()" : `set([${join(value.items)}])`;
  if (value instanceof Dict) {
    const entries = value.entries().map(([key, item]) => `${inner(key)}: ${inner(item)}`);
    return `{${entries.join(", ")}}`;
  }
  if (value instanceof Range) {
    const { start, stop, step } = value;
    return `range(${join(step !== 1n ? [start, stop, step] : start ? [start, stop] : [stop])})`;
  }
  if (value instanceof Struct) {
    for (const name of value.fields.keys()) spendOnScan(name.length);
    const fields = [...value.fields].map(([name, field]) => `${name} = ${inner(field)}`);
    return `${value.type}(${fields.sort().join(", ")})`;
  }
  return value.repr?.() ?? `<${value.type}>`;
}

function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "+inf" : "-inf";
  const size = Math.abs(value);
  if (size >= 1e17 || (size < 1e-4 && size > 0)) return padExponent(value.toExponential());
  return (Object.is(value, -0) ? "-" : "") + String(value) + (Number.isInteger(value) ? ".0" : "");
}

function padExponent(text: string): string {
  return text.replace(/e([+-])(\d)$/, "e$10$2");
}

function toNumber(value: Value): bigint | number {
  if (typeof value === "bigint") spendOnInt(value);
  return isNumber(value) ? value : mismatch(value, "a number");
}

export function truncate(value: bigint | number): bigint {
  if (typeof value === "bigint") return value;
  return Number.isFinite(value)
    ? BigInt(Math.trunc(value))
    : fail(`cannot make ${repr(value)} an int`);
}

const CONVERSIONS: Readonly<Record<string, (value: Value) => string>> = {
  s: str,
  r: repr,
  d: (value) => truncate(toNumber(value)).toString(),
  i: (value) => truncate(toNumber(value)).toString(),
  o: (value) => truncate(toNumber(value)).toString(8),
  x: (value) => truncate(toNumber(value)).toString(16),
  e: (value) => padExponent(Number(toNumber(value)).toExponential(6)),
  f: (value) => Number(toNumber(value)).toFixed(6),
  g: (value) => formatFloat(Number(toNumber(value))),
};

const STEPS_PER_FIELD = 2;

/** The `%` operator of strings. */
export function interpolate(template: string, operand: Value): string {
  const values = operand instanceof Tuple ? operand.items : [operand];
  let used = 0;
  spendOnScan(template.length);
  const text = template.replace(/%([^]?)/g, (_, letter: string) => {
    spend(STEPS_PER_FIELD);
    if (letter === "%") return "%";
    const upper = /[XEFG]/.test(letter);
    const convert = CONVERSIONS[upper ? letter.toLowerCase() : letter];
    if (!convert) return fail(`unknown conversion %${letter}`);
    const value = values[used++];
    if (value === undefined) return fail("not enough arguments for format string");
    return upper ? convert(value).toUpperCase() : convert(value);
  });
  if (used < values.length) fail("too many arguments for format string");
  return text;
}

/** The `format` method of strings. */
export function formatFields(template: string, { positional, named }: Arguments): string {
  let next = 0;
  let manual = false;
  spend(template.length / 8);
  return template.replace(/{{|}}|{([^{}]*)}|[{}]/g, (token, field: string | undefined) => {
    spend(STEPS_PER_FIELD);
    if (field === undefined) {
      return token.length === 2 ? token.charAt(0) : fail(`unmatched '${token}' in format string`);
    }
    const [, name = "", conversion] =
      /^([^!:.[,]*)(?:!([rs]))?:?$/.exec(field) ?? fail(`unsupported replacement field ${token}`);
    const numbered = /^\d+$/.test(name);
    if (numbered ? next > 0 : name === "" && manual) {
      fail("cannot mix manual and automatic numbering of replacement fields");
    }
    manual ||= numbered;
    const value =
      name === "" ? positional[next++] : numbered ? positional[Number(name)] : named.get(name);
    if (value === undefined) return fail(`no argument for replacement field ${token}`);
    return conversion === "r" ? repr(value) : str(value);
  });
}
