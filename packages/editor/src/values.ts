import {
  type Code,
  codeOf,
  type Expression,
  expressionsIn,
  isKeyword,
  parse,
  sourceOf,
  type StarlarkFile,
  stringCode,
} from "@deplark/starlark";
import { EditError } from "./edit-error.ts";
import type { Expression as Written, Value } from "./types.ts";

const CONSTANTS = new Map<string, Value>([
  ["True", true],
  ["False", false],
  ["None", null],
]);

class WrittenExpression implements Written {
  constructor(readonly source: string) {}

  get [Symbol.toStringTag](): "Expression" {
    return "Expression";
  }

  /** The `$` keeps an expression from looking like a dict with the key `source`. */
  toJSON(): { $expression: string } {
    return { $expression: this.source };
  }
}

export function expression(source: string): Written {
  parseCode(source);
  return new WrittenExpression(source);
}

/** Parses exactly one expression, so that the text cannot alter the code around it. */
export function parseCode(source: string): Code {
  const result = parse("", source.trim());
  const [statement, second] = result.ok ? result.file.statements : [];
  if (result.ok && statement?.kind === "expression" && !second) {
    const node = statement.expression;
    const isBareTuple = node.kind === "tuple" && node.items[0]?.start === node.start;
    for (const name of [...expressionsIn([node])].flatMap(namesIn)) checkName(name);
    if (!isBareTuple) return codeOf(result.file, node);
  }
  const why = result.ok ? "" : ` (${result.message})`;
  throw new EditError(`${source} is not a Starlark expression${why}; quote it to make it a string`);
}

function namesIn(node: Expression): string[] {
  if (node.kind === "identifier") return [node.name];
  if (node.kind === "dot") return [node.name.name];
  return node.kind === "call" ? node.arguments.filter(isKeyword).map(({ name }) => name.name) : [];
}

export function checkName(name: string): string {
  // The parser refuses every other keyword, but takes a load for a call.
  if (name === "load") throw new EditError("load is a keyword, not a name");
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  throw new EditError(`"${name}" is not a Starlark name`);
}

export function checkKind(kind: string): string {
  return kind.split(".").map(checkName).join(".");
}

/** Converts a node to plain data where possible, and otherwise to an `Expression`. */
export function toValue(file: StarlarkFile, node: Expression): Value {
  if (node.kind === "string" || node.kind === "float") return node.value;
  if (node.kind === "int" && Number.isSafeInteger(Number(node.value))) return Number(node.value);
  if (node.kind === "list") return node.items.map((item) => toValue(file, item));
  if (node.kind === "identifier" && CONSTANTS.has(node.name))
    return CONSTANTS.get(node.name) ?? null;
  if (node.kind === "unary" && node.operator === "-") {
    const operand = toValue(file, node.operand);
    if (typeof operand === "number") return -operand;
  }
  if (node.kind === "dict") {
    const entries = node.entries.flatMap(({ key, value }) => {
      return key.kind === "string" ? [[key.value, toValue(file, value)] as const] : [];
    });
    if (entries.length === node.entries.length) return Object.fromEntries(entries);
  }
  return new WrittenExpression(sourceOf(file, node));
}

/** Takes `unknown` because a script in JavaScript may pass anything. */
export function toCode(value: unknown): Code {
  if (typeof value === "string") return stringCode(value);
  if (Number.isFinite(value)) return { kind: "verbatim", text: String(value) };
  for (const [name, constant] of CONSTANTS)
    if (value === constant) return { kind: "identifier", name };
  if (value instanceof WrittenExpression) return parseCode(value.source);
  if (Array.isArray(value)) return { kind: "list", items: Array.from(value, toCode) };
  if (typeof value === "object" && Object.prototype.toString.call(value) === "[object Object]") {
    const entries = Object.entries(value ?? {});
    return { kind: "dict", entries: entries.map(([key, item]) => [stringCode(key), toCode(item)]) };
  }
  throw new EditError(`${String(value)} has no form in Starlark`);
}
