import type { CallSite } from "@deplark/interpreter";
import type { Expression, StarlarkFile, Statement } from "@deplark/starlark";

const statementCalls = new WeakMap<StarlarkFile, ReadonlySet<Expression>>();

/**
 * Whether the result of a call is thrown away, as in `rule(...)` or `[rule(...) for ...]`. Such a
 * call is made for its targets, where any other may only compute a value.
 */
export function isStatementCall({ file, call }: CallSite): boolean {
  const calls = statementCalls.get(file) ?? new Set(file.statements.flatMap(callsOfStatement));
  statementCalls.set(file, calls);
  return calls.has(call);
}

function callsOfStatement(node: Statement): Expression[] {
  if (node.kind === "expression") return callsOfExpression(node.expression);
  if (node.kind === "if") return [...node.then, ...node.otherwise].flatMap(callsOfStatement);
  return node.kind === "def" || node.kind === "for" ? node.body.flatMap(callsOfStatement) : [];
}

function callsOfExpression(node: Expression): Expression[] {
  switch (node.kind) {
    case "call":
      return [node];
    case "parenthesized":
      return callsOfExpression(node.inner);
    case "list":
    case "tuple":
      return node.items.flatMap(callsOfExpression);
    case "conditional":
      return [node.then, node.otherwise].flatMap(callsOfExpression);
    case "binary":
      return [node.left, node.right].flatMap(callsOfExpression);
    case "comprehension":
      return node.body.kind === "entry" ? [] : callsOfExpression(node.body);
    default:
      return [];
  }
}
