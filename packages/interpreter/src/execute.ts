import type { BinaryOperator, Expression, StarlarkFile, Statement } from "@deplark/starlark";
import { extendList, replaceItems } from "./collection-methods.ts";
import { truth } from "./conversions.ts";
import { EvaluationError, fail, LimitError, UnknownValueError } from "./errors.ts";
import { assign, evaluate, iterate, makeFunction, operate } from "./evaluate.ts";
import type { Context } from "./function.ts";
import { getItem, setItem } from "./indexing.ts";
import { binary } from "./operators.ts";
import { namesOfBlock, Scope } from "./scope.ts";
import type { Thread } from "./thread.ts";
import { UNIVERSE } from "./universe.ts";
import { Dict, StarlarkSet } from "./tables.ts";
import { freeze, List, Range, Tuple, Unknown, type Value } from "./values.ts";

/** How a block ended, if not by reaching its end. */
type Jump = "break" | "continue" | { readonly returned: Value };

/**
 * Runs a file and gives its globals, frozen. Names that it only loaded are not among them. With
 * `onFailure`, a top-level statement that fails only leaves the variables that it binds unknown.
 */
export function executeFile(
  file: StarlarkFile,
  thread: Thread,
  onFailure?: () => void,
): ReadonlyMap<string, Value> {
  const { host } = thread;
  const scope = new Scope(new Set(namesOfBlock(file.statements)), (name) => {
    const predeclared = host.predeclared(name);
    return predeclared === undefined ? UNIVERSE.get(name) : predeclared;
  });
  const frame = { name: "<toplevel>", file, code: file, offset: 0 };
  const context = { thread, frame, scope };
  thread.within(frame, () => {
    for (const statement of file.statements) {
      try {
        execute(statement, context);
      } catch (error) {
        if (!onFailure || !(error instanceof EvaluationError) || error instanceof LimitError) {
          throw error;
        }
        for (const name of namesOfBlock([statement])) scope.values.set(name, new Unknown(name));
        onFailure();
      }
    }
  });

  const defined = new Set(namesOfBlock(file.statements.filter(({ kind }) => kind !== "load")));
  const globals = new Map([...scope.values].filter(([name]) => defined.has(name)));
  freeze(globals.values());
  return globals;
}

function executeBlock(block: readonly Statement[], context: Context): Jump | undefined {
  for (const statement of block) {
    const jump = execute(statement, context);
    if (jump) return jump;
  }
  return undefined;
}

function execute(node: Statement, context: Context): Jump | undefined {
  const { thread, frame, scope } = context;
  thread.step();
  frame.offset = node.start;
  switch (node.kind) {
    case "expression":
      executeExpression(node.expression, context);
      return undefined;
    case "assignment":
      if (node.operator) executeUpdate(node, node.operator, context);
      else assign(node.target, evaluate(node.value, context), context);
      return undefined;
    case "def": {
      const { name } = node.name;
      const run = (inner: Context): Value => {
        const jump = executeBlock(node.body, inner);
        return typeof jump === "object" ? jump.returned : null;
      };
      const locals = namesOfBlock(node.body);
      scope.values.set(name, makeFunction({ name, locals, run }, node.parameters, context));
      return undefined;
    }
    case "if":
      return executeBlock(
        truth(evaluate(node.condition, context)) ? node.then : node.otherwise,
        context,
      );
    case "for": {
      const jump = iterate(evaluate(node.iterable, context), (item) => {
        assign(node.target, item, context);
        const inner = executeBlock(node.body, context);
        return inner === "continue" ? undefined : inner;
      });
      return jump === "break" ? undefined : jump;
    }
    case "return":
      return { returned: node.value ? evaluate(node.value, context) : null };
    case "break":
    case "continue":
      return node.kind;
    case "pass":
      return undefined;
    case "load":
      for (const { local, exported, start } of node.symbols) {
        frame.offset = start;
        if (exported.startsWith("_")) fail(`cannot load ${exported}: the name is private`);
        scope.values.set(local, thread.host.load(node.module.value, exported, frame.file));
      }
      return undefined;
  }
}

/** At the top level, `TABLE.update(UNKNOWN)` makes `TABLE` unknown, and the file goes on. */
function executeExpression(node: Expression, context: Context): void {
  try {
    evaluate(node, context);
  } catch (error) {
    const object = node.kind === "call" && node.callee.kind === "dot" && node.callee.object;
    const isTopLevel = context.thread.frames.length === 1;
    if (!(error instanceof UnknownValueError) || !isTopLevel) throw error;
    if (!object || object.kind !== "identifier") throw error;
    assign(object, new Unknown(error.message), context);
  }
}

/** An augmented assignment, which evaluates the operands of its target once. */
function executeUpdate(
  { target, value }: Extract<Statement, { kind: "assignment" }>,
  operator: BinaryOperator,
  context: Context,
): void {
  const update = (old: Value): Value => {
    const operand = evaluate(value, context);
    return operate(target, context, () => updated(operator, old, operand));
  };
  if (target.kind !== "index") {
    assign(target, update(evaluate(target, context)), context);
    return;
  }
  const object = evaluate(target.object, context);
  const index = evaluate(target.index, context);
  if (!(object instanceof Unknown)) setItem(object, index, update(getItem(object, index)));
}

/** A list, dict or set changes in place, so that its aliases see the change. */
function updated(operator: BinaryOperator, old: Value, operand: Value): Value {
  const iterable = [List, Tuple, Dict, StarlarkSet, Range, Unknown].some(
    (t) => operand instanceof t,
  );
  if (old instanceof List && operator === "+" && iterable) {
    extendList(old, operand);
    return old;
  }
  const result = binary(operator, old, operand);
  if (old instanceof Dict && result instanceof Dict) {
    for (const [key, item] of result.entries()) old.set(key, item);
  } else if (old instanceof StarlarkSet && result instanceof StarlarkSet) {
    replaceItems(old, result.items);
  } else {
    return result;
  }
  return old;
}
