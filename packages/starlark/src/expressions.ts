import { child, type ConcreteNode, notStarlark, operands } from "./concrete.ts";
import { parseFloating, parseInteger, unquote } from "./literals.ts";
import { KEYWORDS } from "./mask.ts";
import { SyntaxFault } from "./syntax-fault.ts";
import {
  type Argument,
  BINARY_OPERATORS,
  type Clause,
  type DictEntry,
  type Expression,
  type Identifier,
  type Parameter,
  UNARY_OPERATORS,
} from "./tree.ts";
import { isCast } from "./type-syntax.ts";

/** Converts a concrete expression to a typed one, refusing what is only Python. */
export function toExpression(node: ConcreteNode, text: string): Expression {
  const { start, end } = node;
  const at = (index: number): Expression => toExpression(child(node, index), text);
  const all = (): Expression[] => operands(node).map((item) => toExpression(item, text));

  switch (node.type) {
    case "identifier":
    case "string":
    case "true":
    case "false":
    case "none": {
      const source = text.slice(start, end);
      // The grammar reads a keyword as a name wherever it expects no keyword.
      if (KEYWORDS.has(source)) throw new SyntaxFault(start, `${source} is a keyword, not a name`);
      return source.endsWith('"') || source.endsWith("'")
        ? { kind: "string", start, end, value: unquote(source, start) }
        : { kind: "identifier", start, end, name: source };
    }
    case "integer":
      return { kind: "int", start, end, value: parseInteger(text.slice(start, end), start) };
    case "float":
      return { kind: "float", start, end, value: parseFloating(text.slice(start, end), start) };
    case "list":
    case "list_pattern":
      return { kind: "list", start, end, items: all() };
    case "tuple_pattern":
    case "tuple":
    case "expression_list":
    case "expression_statement":
    case "pattern_list":
      return node.children.length === 3 && child(node, 0).type === "("
        ? { kind: "parenthesized", start, end, inner: at(1) }
        : { kind: "tuple", start, end, items: all() };
    case "parenthesized_expression":
      return { kind: "parenthesized", start, end, inner: at(1) };
    case "dictionary":
      return { kind: "dict", start, end, entries: operands(node).map((n) => toEntry(n, text)) };
    case "list_comprehension":
    case "dictionary_comprehension": {
      const body = node.type === "list_comprehension" ? at(1) : toEntry(child(node, 1), text);
      const clauses = node.children.slice(2, -1).map((clause) => toClause(clause, text));
      return { kind: "comprehension", start, end, body, clauses };
    }
    case "unary_operator":
    case "not_operator": {
      const operator = toOperator(child(node, 0), UNARY_OPERATORS);
      return { kind: "unary", start, end, operator, operand: at(1) };
    }
    case "binary_operator":
    case "boolean_operator":
    case "comparison_operator": {
      if (node.children.slice(2, -1).some(({ type }) => type !== "not in")) {
        throw notStarlark(node, "chained comparisons");
      }
      const operator = toOperator(child(node, 1), BINARY_OPERATORS);
      return { kind: "binary", start, end, operator, left: at(0), right: at(-1) };
    }
    case "conditional_expression":
      return { kind: "conditional", start, end, then: at(0), condition: at(2), otherwise: at(4) };
    case "attribute":
      return { kind: "dot", start, end, object: at(0), name: toIdentifier(child(node, 2), text) };
    case "subscript":
      return toSubscript(node, text);
    case "call":
      return toCall(node, text);
    case "lambda": {
      const parameters = node.children.length > 3 ? toParameters(child(node, 1), text) : [];
      return { kind: "lambda", start, end, parameters, body: at(-1) };
    }
    default:
      throw notStarlark(node, /splat/.test(node.type) ? "unpacking outside a call" : undefined);
  }
}

export function toIdentifier(node: ConcreteNode, text: string): Identifier {
  const name = toExpression(node, text);
  if (name.kind !== "identifier") throw new SyntaxFault(node.start, "expected a name");
  return name;
}

/** Converts the left side of an assignment or the variables of a loop. */
export function toTarget(node: ConcreteNode, text: string): Expression {
  const check = (target: Expression): void => {
    if (target.kind === "list" || target.kind === "tuple") target.items.forEach(check);
    else if (target.kind === "parenthesized") check(target.inner);
    else if (!["identifier", "index", "dot"].includes(target.kind)) {
      throw new SyntaxFault(target.start, `cannot assign to a ${target.kind}`);
    }
  };
  const target = toExpression(node, text);
  check(target);
  return target;
}

function toOperator<Operator extends string>(
  node: ConcreteNode,
  known: readonly Operator[],
): Operator {
  const operator = known.find((candidate) => candidate === node.type);
  if (operator === undefined) throw notStarlark(node, `${node.type} operator`);
  return operator;
}

function toEntry(node: ConcreteNode, text: string): DictEntry {
  if (node.type !== "pair") throw notStarlark(node, "unpacking outside a call");
  const key = toExpression(child(node, 0), text);
  const value = toExpression(child(node, 2), text);
  return { kind: "entry", start: node.start, end: node.end, key, value };
}

function toClause(node: ConcreteNode, text: string): Clause {
  const { start, end } = node;
  if (node.type === "if_clause") {
    return { kind: "if", start, end, condition: toExpression(child(node, 1), text) };
  }
  if (node.children.length > 4) throw notStarlark(child(node, 3), "bare tuple in a comprehension");
  const target = toTarget(child(node, 1), text);
  return { kind: "for", start, end, target, iterable: toExpression(child(node, 3), text) };
}

function toSubscript(node: ConcreteNode, text: string): Expression {
  const { start, end } = node;
  const object = toExpression(child(node, 0), text);
  const inside = node.children.slice(2, -1);
  const first = child(node, 2);
  if (inside.length === 1 && first.type === "slice") {
    const bounds: (Expression | undefined)[] = [undefined, undefined, undefined];
    let position = 0;
    for (const part of first.children) {
      if (part.type === ":") position++;
      else bounds[position] = toExpression(part, text);
    }
    return { kind: "slice", start, end, object, bounds };
  }
  const tuple = { type: "tuple", start: first.start, end: child(node, -2).end, children: inside };
  const index = toExpression(inside.length === 1 ? first : tuple, text);
  return { kind: "index", start, end, object, index };
}

const ARGUMENT_RANK = { positional: 0, keyword: 1, star: 1, starStar: 2 };

function toCall(node: ConcreteNode, text: string): Expression {
  const { start, end } = node;
  const list = child(node, 1);
  const callee = toExpression(child(node, 0), text);
  const given = operands(list);
  const [, value] = given;
  if (value && given.length === 2 && isCast(callee, text)) {
    return { kind: "parenthesized", start, end, inner: toExpression(value, text) };
  }
  const args = given.map((argument) => toArgument(argument, text));
  checkArguments(callee, args);
  return { kind: "call", start, end, callee, open: list.start, arguments: args };
}

export function checkArguments(callee: Expression, args: readonly Argument[]): void {
  // A load is no call: it may name its symbols in any order.
  if (callee.kind === "identifier" && callee.name === "load") return;
  const seen = new Set<string>();
  let rank = 0;
  for (const argument of args) {
    if (ARGUMENT_RANK[argument.kind] < rank) {
      const order = "positional arguments come first, and **kwargs last";
      throw new SyntaxFault(argument.start, `this argument is out of order: ${order}`);
    }
    rank = ARGUMENT_RANK[argument.kind];
    if (argument.kind === "positional") continue;
    const stars = argument.kind === "star" ? "*" : "**";
    const name = argument.kind === "keyword" ? argument.name.name : stars;
    if (seen.has(name)) throw new SyntaxFault(argument.start, `argument ${name} is given twice`);
    seen.add(name);
  }
}

function toArgument(node: ConcreteNode, text: string): Argument {
  const { start, end } = node;
  if (node.type === "keyword_argument") {
    const name = toIdentifier(child(node, 0), text);
    return { kind: "keyword", start, end, name, value: toExpression(child(node, 2), text) };
  }
  if (text[start] !== "*") {
    return { kind: "positional", start, end, value: toExpression(node, text) };
  }
  const kind = text[start + 1] === "*" ? "starStar" : "star";
  return { kind, start, end, value: toExpression(withoutStar(node), text) };
}

/**
 * The grammar may bind the star of `*a.b()` to `a` alone, so this follows the first children down
 * to the star.
 */
function withoutStar(node: ConcreteNode): ConcreteNode {
  if (node.type.endsWith("_splat")) return child(node, 1);
  const first = withoutStar(child(node, 0));
  return { ...node, start: first.start, children: node.children.with(0, first) };
}

export function toParameters(node: ConcreteNode, text: string): Parameter[] {
  const parameters = operands(node).map((parameter) => toParameter(parameter, text));
  parameters.forEach((parameter, index) => {
    const fault = parameterFault(parameter, parameters.slice(0, index));
    if (fault) throw new SyntaxFault(parameter.start, fault);
  });
  return parameters;
}

function parameterFault(parameter: Parameter, earlier: readonly Parameter[]): string | undefined {
  if (earlier.some(({ name }) => name !== undefined && name === parameter.name)) {
    return `duplicate parameter ${parameter.name}`;
  }
  if (earlier.some(({ kind }) => kind === "starStar")) return "no parameter may follow **kwargs";
  const starred = earlier.some(({ kind }) => kind === "star");
  if (parameter.kind === "star" && starred) return "only one * parameter is allowed";
  const optional = earlier.some((other) => other.kind === "named" && other.default);
  return parameter.kind === "named" && !parameter.default && optional && !starred
    ? "a required parameter may not follow an optional one"
    : undefined;
}

/** Type annotations, which Bazel 9 accepts, are passed over. */
function toParameter(node: ConcreteNode, text: string): Parameter {
  const { start, end } = node;
  const nameAt = (index: number): string => toIdentifier(child(node, index), text).name;
  switch (node.type) {
    case "identifier":
      return { kind: "named", start, end, name: toIdentifier(node, text).name, default: undefined };
    case "typed_parameter":
      return toParameter(child(node, 0), text);
    case "default_parameter":
    case "typed_default_parameter": {
      const value = toExpression(child(node, -1), text);
      return { kind: "named", start, end, name: nameAt(0), default: value };
    }
    case "keyword_separator":
      return { kind: "star", start, end, name: undefined };
    case "list_splat_pattern":
      return { kind: "star", start, end, name: nameAt(1) };
    case "dictionary_splat_pattern":
      return { kind: "starStar", start, end, name: nameAt(1) };
    default:
      throw notStarlark(node, "such parameter");
  }
}
