import type { BinaryOperator, UnaryOperator } from "@deplark/starlark";
import { compare, equal } from "./compare.ts";
import { asString, checkSize, isNumber, itemsOrUnknown, truth } from "./conversions.ts";
import { fail } from "./errors.ts";
import { interpolate } from "./format.ts";
import { spend, spendOnInt, spendOnScan } from "./meter.ts";
import { findFirst } from "./search.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import {
  List,
  Range,
  requireKnown,
  StarlarkObject,
  Tuple,
  typeOf,
  Unknown,
  type Value,
} from "./values.ts";

type Table<Operand> = Partial<Record<BinaryOperator, (a: Operand, b: Operand) => Value>>;

const COMPARISONS: Table<Value> = {
  "==": equal,
  "!=": (a, b) => !equal(a, b),
  "<": (a, b) => compare(a, b) < 0,
  "<=": (a, b) => compare(a, b) <= 0,
  ">": (a, b) => compare(a, b) > 0,
  ">=": (a, b) => compare(a, b) >= 0,
  in: (a, b) => contains(b, a),
  "not in": (a, b) => !contains(b, a),
};

const MAX_SHIFT = 512n;
const MAX_FACTOR = 1n << 65536n;

const INTS: Table<bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => (a > MAX_FACTOR || a < -MAX_FACTOR ? fail("int is too large") : a * b),
  "//": (a, b) => (a - modulo(a, b)) / b,
  "%": modulo,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => (b >= MAX_SHIFT ? fail(`shift count too large: ${b}`) : a << shiftCount(b)),
  ">>": (a, b) => a >> shiftCount(b),
};

const FLOATS: Table<number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / divisor(b),
  "//": (a, b) => Math.floor(a / divisor(b)),
  "%": (a, b) => (a % divisor(b) !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
};

export const SET_OPERATORS = {
  "|": (a, b) => new StarlarkSet([...a.items, ...b.items]),
  "&": (a, b) => new StarlarkSet(a.items.filter((item) => b.has(item))),
  "-": (a, b) => new StarlarkSet(a.items.filter((item) => !b.has(item))),
  "^": (a, b) => new StarlarkSet([...a.items, ...b.items].filter((x) => a.has(x) !== b.has(x))),
} satisfies Table<StarlarkSet>;
const SETS: Table<StarlarkSet> = SET_OPERATORS;

function divisor<Operand extends bigint | number>(value: Operand): Operand {
  return Number(value) === 0 ? fail("division by zero") : value;
}

function modulo(a: bigint, b: bigint): bigint {
  return ((a % divisor(b)) + b) % b;
}

function shiftCount(count: bigint): bigint {
  return count < 0n ? fail(`negative shift count: ${count}`) : count;
}

/** Any binary operator but `and` and `or`, which do not evaluate both sides. */
export function binary(operator: BinaryOperator, left: Value, right: Value): Value {
  if (typeof left === "bigint") spendOnInt(left);
  if (typeof right === "bigint") spendOnInt(right);
  const result = COMPARISONS[operator]?.(left, right) ?? arithmetic(operator, left, right);
  if (result !== undefined) return result;
  requireKnown(left);
  requireKnown(right);
  return fail(`unsupported binary operation: ${typeOf(left)} ${operator} ${typeOf(right)}`);
}

function arithmetic(operator: BinaryOperator, left: Value, right: Value): Value | undefined {
  if (typeof left === "bigint" && typeof right === "bigint" && operator !== "/") {
    return INTS[operator]?.(left, right);
  }
  if (isNumber(left) && isNumber(right)) return FLOATS[operator]?.(Number(left), Number(right));
  if (operator === "%" && typeof left === "string") return interpolate(left, right);
  if (operator === "*" && typeof right === "bigint") return repeat(left, right);
  if (operator === "*" && typeof left === "bigint") return repeat(right, left);
  if (operator === "|" && left instanceof Dict && right instanceof Dict) {
    return new Dict([...left.entries(), ...right.entries()]);
  }
  if (left instanceof StarlarkSet && right instanceof StarlarkSet) {
    return SETS[operator]?.(left, right);
  }
  const custom = (side: Value): Value | undefined =>
    side instanceof StarlarkObject ? side.binary?.(operator, left, right) : undefined;
  return (operator === "+" ? concatenate(left, right) : undefined) ?? custom(left) ?? custom(right);
}

function concatenate(left: Value, right: Value): Value | undefined {
  if (typeof left === "string" && typeof right === "string") return left + right;
  if (left instanceof Tuple && right instanceof Tuple) {
    return new Tuple(left.items.concat(right.items));
  }
  const sides = [left, right];
  const isList = (side: Value): boolean => side instanceof List;
  return sides.some(isList) && sides.every((side) => isList(side) || side instanceof Unknown)
    ? new List(itemsOrUnknown(left).concat(itemsOrUnknown(right)))
    : undefined;
}

function repeat(value: Value, times: bigint): Value | undefined {
  const count = times > 0n ? Number(times) : 0;
  if (typeof value === "string") {
    checkSize(value.length * count);
    return value === "" ? "" : value.repeat(count);
  }
  if (!(value instanceof List || value instanceof Tuple)) return undefined;
  const length = value.items.length * count;
  checkSize(length);
  spend(length / 2);
  const items = Array.from({ length }, (_, at) => value.items[at % value.items.length] ?? null);
  return value instanceof List ? new List(items) : new Tuple(items);
}

function contains(container: Value, item: Value): boolean {
  if (typeof container === "string") return findFirst(container, asString(item)) >= 0;
  if (container instanceof Dict) return container.get(item) !== undefined;
  if (container instanceof StarlarkSet) return container.has(item);
  if (container instanceof List || container instanceof Tuple) {
    return holds(container, item);
  }
  requireKnown(container);
  requireKnown(item);
  if (container instanceof Range && isNumber(item)) {
    if (typeof item === "number" && !Number.isInteger(item)) return false;
    const index = (BigInt(item) - container.start) / container.step;
    return index >= 0n && index < container.length && container.at(index) === BigInt(item);
  }
  return fail(`unsupported binary operation: ${typeOf(item)} in ${typeOf(container)}`);
}

function holds(sequence: List | Tuple, item: Value): boolean {
  const { items } = sequence;
  const length =
    typeof item === "bigint"
      ? item.toString(16).length
      : typeof item === "string"
        ? item.length
        : 0;
  spendOnScan((items.length * length) / 256);
  const at = items.indexOf(item);
  spendOnScan(at < 0 ? items.length : at + 1);
  if (at >= 0) return true;
  // `indexOf` finds every equal string, so the slower comparison is not needed.
  if (typeof item === "string" && sequence instanceof List && !sequence.findUnknown()) return false;
  return items.some((other) => equal(other, item));
}

export function unary(operator: UnaryOperator, operand: Value): Value {
  if (typeof operand === "bigint") spendOnInt(operand);
  if (operator === "not") return !truth(operand);
  if (operator === "+" && isNumber(operand)) return operand;
  if (operator === "-" && isNumber(operand)) return -operand;
  if (operator === "~" && typeof operand === "bigint") return ~operand;
  requireKnown(operand);
  return fail(`unsupported unary operation: ${operator}${typeOf(operand)}`);
}
