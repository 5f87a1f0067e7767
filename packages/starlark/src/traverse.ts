import { spanAt } from "./spans.ts";
import type {
  Argument,
  CallExpression,
  Clause,
  DictEntry,
  DictExpression,
  Expression,
  KeywordArgument,
  Parameter,
  StarlarkFile,
  Statement,
} from "./tree.ts";

/** The expressions directly inside an expression, in source order. */
export function subexpressions(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "identifier":
    case "string":
    case "int":
    case "float":
      return [];
    case "list":
    case "tuple":
      return node.items;
    case "dict":
      return node.entries.flatMap(ofEntry);
    case "call":
      return [node.callee, ...node.arguments.map(({ value }) => value)];
    case "comprehension": {
      const body = node.body.kind === "entry" ? ofEntry(node.body) : [node.body];
      return [...body, ...node.clauses.flatMap(ofClause)];
    }
    case "parenthesized":
      return [node.inner];
    case "unary":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.then, node.condition, node.otherwise];
    case "dot":
      return [node.object];
    case "index":
      return [node.object, node.index];
    case "slice":
      return [node.object, ...node.bounds.filter((bound) => bound !== undefined)];
    case "lambda":
      return [...node.parameters.flatMap(ofParameter), node.body];
  }
}

function ofEntry({ key, value }: DictEntry): Expression[] {
  return [key, value];
}

function ofClause(clause: Clause): Expression[] {
  return clause.kind === "for" ? [clause.target, clause.iterable] : [clause.condition];
}

function ofParameter(parameter: Parameter): Expression[] {
  return parameter.kind === "named" && parameter.default ? [parameter.default] : [];
}

function ofStatement(node: Statement): Expression[] {
  switch (node.kind) {
    case "load":
      return [node.call];
    case "expression":
      return [node.expression];
    case "assignment":
      return [node.target, node.value];
    case "def":
      return [...node.parameters.flatMap(ofParameter), ...node.body.flatMap(ofStatement)];
    case "if":
      return [node.condition, ...[...node.then, ...node.otherwise].flatMap(ofStatement)];
    case "for":
      return [node.target, node.iterable, ...node.body.flatMap(ofStatement)];
    case "return":
      return node.value ? [node.value] : [];
    default:
      return [];
  }
}

/** Every expression of the file, each before those inside it. */
export function expressionsOf(file: StarlarkFile): Generator<Expression> {
  return expressionsIn(file.statements.flatMap(ofStatement));
}

/** The expressions and all inside them, each before its parts. */
export function* expressionsIn(roots: readonly Expression[]): Generator<Expression> {
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    for (const inner of subexpressions(node).toReversed()) pending.push(inner);
  }
}

/** The call whose opening parenthesis is at `open`. */
export function callAt(file: StarlarkFile, open: number): CallExpression | undefined {
  const holds = (node: Expression): boolean => node.start <= open && open < node.end;
  const statement = spanAt(file.statements, open);
  let node = statement && ofStatement(statement).find(holds);
  while (node && !(node.kind === "call" && node.open === open)) {
    node = subexpressions(node).find(holds);
  }
  return node;
}

export function keywordArgument(call: CallExpression, name: string): KeywordArgument | undefined {
  return call.arguments.filter(isKeyword).find((argument) => argument.name.name === name);
}

export function isKeyword(argument: Argument): argument is KeywordArgument {
  return argument.kind === "keyword";
}

/** The operands of a chain of `+`, ignoring parentheses. Any other expression is a single term. */
export function termsOf(node: Expression): Expression[] {
  if (node.kind === "parenthesized") return termsOf(node.inner);
  if (node.kind !== "binary" || node.operator !== "+") return [node];
  return [...termsOf(node.left), ...termsOf(node.right)];
}

/** The outermost calls of a statement. A `load` does not count as a call. */
export function outermostCalls(statement: Statement): CallExpression[] {
  const within = (node: Expression): CallExpression[] =>
    node.kind === "call" ? [node] : subexpressions(node).flatMap(within);
  return statement.kind === "load" ? [] : ofStatement(statement).flatMap(within);
}

/** The name of the function that a call calls, such as `glob` or `native.glob`, or else "". */
export function calleeName({ callee }: CallExpression): string {
  const nameOf = (node: Expression): string => {
    if (node.kind === "identifier") return node.name;
    const object = node.kind === "dot" && nameOf(node.object);
    return object ? `${object}.${node.name.name}` : "";
  };
  return nameOf(callee);
}

/** The dict of a call of `select`. */
export function selectDict(node: Expression): DictExpression | undefined {
  const dict = node.kind === "call" && calleeName(node) === "select" && node.arguments[0]?.value;
  return dict && dict.kind === "dict" ? dict : undefined;
}

/** The dict of each `select()` among the terms of a value. */
export function selectDicts(value: Expression | undefined): DictExpression[] {
  return (value ? termsOf(value) : []).flatMap((term) => selectDict(term) ?? []);
}
