import { child, type ConcreteNode, notStarlark, operands } from "./concrete.ts";
import { toExpression, toIdentifier, toParameters, toTarget } from "./expressions.ts";
import { lineStart } from "./lines.ts";
import { MAX_NESTING } from "./mask.ts";
import { SyntaxFault } from "./syntax-fault.ts";
import {
  ARITHMETIC_OPERATORS,
  type CallExpression,
  type LoadedSymbol,
  type LoadStatement,
  type Statement,
} from "./tree.ts";
import { toAlias } from "./type-syntax.ts";

interface Context {
  readonly text: string;
  readonly masked: string;
  readonly depth: number;
  readonly inFunction: boolean;
  readonly inLoop: boolean;
}

export function toStatements(root: ConcreteNode, text: string, masked: string): Statement[] {
  return toBlock(root, { text, masked, depth: 0, inFunction: false, inLoop: false });
}

function toBlock(block: ConcreteNode, context: Context): Statement[] {
  const nodes = operands(block);
  if (context.depth > MAX_NESTING) {
    throw new SyntaxFault(block.start, `blocks nest deeper than the limit of ${MAX_NESTING}`);
  }
  if (context.depth > 0 && nodes.length === 0) {
    throw new SyntaxFault(block.start, "expected an indented block");
  }
  // The grammar lets through indentation that opens no block.
  let expected = context.depth === 0 ? "" : undefined;
  for (const { start } of nodes) {
    const indent = context.masked.slice(lineStart(context.masked, start), start);
    if (indent.trim() !== "") continue;
    expected ??= indent;
    if (indent !== expected) throw new SyntaxFault(start, "unexpected indentation");
  }
  const inner = { ...context, depth: context.depth + 1 };
  return nodes.map((node) => toStatement(node, inner));
}

function toStatement(node: ConcreteNode, context: Context): Statement {
  const { start, end } = node;
  const { text } = context;
  switch (node.type) {
    case "expression_statement":
      return toSimpleStatement(node.children.length === 1 ? child(node, 0) : node, context);
    case "function_definition": {
      const name = toIdentifier(child(node, 1), text);
      const parameters = toParameters(child(node, 2), text);
      const body = toBlock(child(node, -1), { ...context, inFunction: true, inLoop: false });
      return { kind: "def", start, end, name, parameters, body };
    }
    case "if_statement":
      return toIf(node, node.children.slice(4), context);
    case "for_statement": {
      if (child(node, -1).type !== "block") throw notStarlark(child(node, -1), "else after a loop");
      const target = toTarget(child(node, 1), text);
      const iterable = toExpression(child(node, 3), text);
      const body = toBlock(child(node, -1), { ...context, inLoop: true });
      return { kind: "for", start, end, target, iterable, body };
    }
    case "return_statement": {
      if (!context.inFunction) throw new SyntaxFault(start, "return outside a function");
      const value = node.children[1];
      return { kind: "return", start, end, value: value && toExpression(value, text) };
    }
    case "break_statement":
    case "continue_statement": {
      const kind = node.type === "break_statement" ? "break" : "continue";
      if (!context.inLoop) throw new SyntaxFault(start, `${kind} outside a loop`);
      return { kind, start, end };
    }
    case "pass_statement":
      return { kind: "pass", start, end };
    default:
      throw notStarlark(node);
  }
}

function toIf(node: ConcreteNode, rest: readonly ConcreteNode[], context: Context): Statement {
  const [next, ...later] = rest;
  const condition = toExpression(child(node, 1), context.text);
  const then = toBlock(child(node, 3), context);
  let otherwise: Statement[] = [];
  if (next?.type === "elif_clause") otherwise = [toIf(next, later, context)];
  else if (next) otherwise = toBlock(child(next, -1), context);
  const { end } = rest.at(-1) ?? node;
  return { kind: "if", start: node.start, end, condition, then, otherwise };
}

function toSimpleStatement(node: ConcreteNode, { text, depth }: Context): Statement {
  const { start, end } = node;
  const alias = node.type === "identifier" ? toAlias(text, start, end) : undefined;
  if (alias) return alias;
  // `name: Type` only declares a variable.
  if (node.type === "assignment" && child(node, -2).type === ":")
    return { kind: "pass", start, end };
  if (node.type === "assignment" || node.type === "augmented_assignment") {
    const sign = child(node, -2);
    const operator = ARITHMETIC_OPERATORS.find((candidate) => `${candidate}=` === sign.type);
    if (!operator && sign.type !== "=") throw notStarlark(sign, `"${sign.type}" statement`);
    if (child(node, -1).type.endsWith("assignment")) throw notStarlark(node, "chained assignment");
    const target = toTarget(child(node, 0), text);
    if (operator && (target.kind === "list" || target.kind === "tuple")) {
      throw new SyntaxFault(start, `${sign.type} cannot assign to several variables`);
    }
    const value = toExpression(child(node, -1), text);
    return { kind: "assignment", start, end, target, operator, value };
  }
  const expression = toExpression(node, text);
  if (expression.kind === "call" && text.slice(start, expression.callee.end) === "load") {
    if (depth > 1) throw new SyntaxFault(start, "load must be at the top level of the file");
    return toLoad(expression);
  }
  return { kind: "expression", start, end, expression };
}

export function toLoad(call: CallExpression): LoadStatement {
  const [first, ...rest] = call.arguments;
  if (first?.kind !== "positional" || first.value.kind !== "string") {
    throw new SyntaxFault(call.start, "load needs the label of a file as its first argument");
  }
  const symbols = rest.map((argument): LoadedSymbol => {
    const { start, end, value } = argument;
    if (value.kind !== "string") throw new SyntaxFault(start, "load takes only string literals");
    const local = argument.kind === "keyword" ? argument.name.name : value.value;
    return { kind: "symbol", start, end, local, exported: value.value };
  });
  return { kind: "load", start: call.start, end: call.end, module: first.value, symbols, call };
}
