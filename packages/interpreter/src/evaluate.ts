import type {
  CallExpression,
  Comprehension,
  DictEntry,
  Expression,
  Parameter,
} from "@deplark/starlark";
import { attributeNames, getAttribute } from "./attributes.ts";
import { asString, itemsOf, itemsOrUnknown, mismatch, truth } from "./conversions.ts";
import { fail } from "./errors.ts";
import { repr } from "./format.ts";
import { type Context, type Definition, StarlarkFunction } from "./function.ts";
import { getItem, getSlice, setItem } from "./indexing.ts";
import { binary, unary } from "./operators.ts";
import { namesOfTarget, Scope } from "./scope.ts";
import { Dict } from "./tables.ts";
import {
  type Arguments,
  List,
  Mutable,
  orUnknown,
  Range,
  requireKnown,
  Struct,
  Tuple,
  typeOf,
  Unknown,
  type Value,
} from "./values.ts";

export function evaluate(node: Expression, context: Context): Value {
  const { thread, frame, scope } = context;
  thread.step();
  switch (node.kind) {
    case "string":
    case "int":
    case "float":
      return node.value;
    case "identifier":
      frame.offset = node.start;
      return scope.get(node.name);
    case "list":
      return new List(node.items.map((item) => evaluate(item, context)));
    case "tuple":
      return new Tuple(node.items.map((item) => evaluate(item, context)));
    case "dict": {
      const entries = node.entries.map((entry) => evaluateEntry(entry, context));
      return operate(node, context, () => toDict(entries));
    }
    case "parenthesized":
      return evaluate(node.inner, context);
    case "comprehension":
      return evaluateComprehension(node, context);
    case "unary": {
      const operand = evaluate(node.operand, context);
      return operate(node, context, () => unary(node.operator, operand));
    }
    case "binary": {
      const left = evaluate(node.left, context);
      if (node.operator === "and" || node.operator === "or") {
        const holds = orUnknown(() => truth(left));
        if (holds instanceof Unknown) return skip([node.right], holds, context);
        return holds === (node.operator === "or") ? left : evaluate(node.right, context);
      }
      const right = evaluate(node.right, context);
      return operate(node, context, () => binary(node.operator, left, right));
    }
    case "conditional": {
      const holds = evaluateCondition(node.condition, context);
      return holds instanceof Unknown
        ? skip([node.then, node.otherwise], holds, context)
        : evaluate(holds ? node.then : node.otherwise, context);
    }
    case "dot": {
      const object = evaluate(node.object, context);
      frame.offset = node.name.start;
      const value = getAttribute(object, node.name.name);
      return value === undefined ? failField(object, node.name.name) : value;
    }
    case "index": {
      const object = evaluate(node.object, context);
      const index = evaluate(node.index, context);
      return operate(node, context, () => getItem(object, index));
    }
    case "slice": {
      const object = evaluate(node.object, context);
      const bounds = node.bounds.map((bound) => (bound ? evaluate(bound, context) : null));
      return operate(node, context, () => getSlice(object, bounds));
    }
    case "call":
      return evaluateCall(node, context);
    case "lambda": {
      const run = (inner: Context): Value => evaluate(node.body, inner);
      return makeFunction({ name: "lambda", locals: [], run }, node.parameters, context);
    }
  }
}

/** Runs an operation on evaluated operands, with errors placed at `node`. */
export function operate(node: Expression, context: Context, operation: () => Value): Value {
  context.frame.offset = node.start;
  return context.thread.charge(orUnknown(operation));
}

/** Tells the host that `cause` keeps the expressions from running, and gives it as their value. */
function skip(expressions: readonly Expression[], cause: Unknown, context: Context): Unknown {
  const { thread, frame, scope } = context;
  thread.host.passOver?.({ file: frame.file, expressions, variable: (name) => scope.find(name) });
  return cause;
}

function evaluateCondition(node: Expression, context: Context): Value {
  const value = evaluate(node, context);
  return orUnknown(() => truth(value));
}

function failField(object: Value, name: string): never {
  const known = object instanceof Struct ? `; it has ${attributeNames(object).join(", ")}` : "";
  return fail(`${typeOf(object)} has no field or method ${name}${known}`);
}

function evaluateEntry({ key, value }: DictEntry, context: Context): readonly [Value, Value] {
  return [evaluate(key, context), evaluate(value, context)];
}

function toDict(entries: readonly (readonly [Value, Value])[]): Dict {
  const dict = new Dict();
  for (const [key, value] of entries) {
    if (dict.get(key) !== undefined) fail(`duplicate key ${repr(key)} in dict`);
    dict.set(key, value);
  }
  return dict;
}

export function makeFunction(
  body: Pick<Definition, "name" | "locals" | "run">,
  parameters: readonly Parameter[],
  context: Context,
): Value {
  const defaults = new Map<string, Value>();
  for (const parameter of parameters) {
    if (parameter.kind === "named" && parameter.default) {
      defaults.set(parameter.name, evaluate(parameter.default, context));
    }
  }
  const { frame, scope } = context;
  return new StarlarkFunction({ ...body, parameters, defaults, file: frame.file, closure: scope });
}

/** Visits the items, which must not change meanwhile, until `visit` returns something. */
export function iterate<Result>(
  iterable: Value,
  visit: (item: Value) => Result | undefined,
): Result | undefined {
  // Starlark has no `while`, so programs loop over a huge range and leave early.
  const items = iterable instanceof Range ? iterable : itemsOf(iterable);
  if (iterable instanceof Mutable) iterable.iterations++;
  try {
    for (const item of items) {
      const result = visit(item);
      if (result !== undefined) return result;
    }
    return undefined;
  } finally {
    if (iterable instanceof Mutable) iterable.iterations--;
  }
}

function evaluateComprehension({ body, clauses }: Comprehension, outer: Context): Value {
  const names = clauses.flatMap((each) => (each.kind === "for" ? namesOfTarget(each.target) : []));
  const context = { ...outer, scope: new Scope(new Set(names), outer.scope) };
  const items: Value[] = [];
  const entries: (readonly [Value, Value])[] = [];

  function run(index: number): undefined {
    const clause = clauses[index];
    if (!clause) {
      if (body.kind === "entry") entries.push(evaluateEntry(body, context));
      else items.push(evaluate(body, context));
      return;
    }
    const value =
      clause.kind === "if"
        ? evaluateCondition(clause.condition, context)
        : evaluate(clause.iterable, index === 0 ? outer : context);
    if (value instanceof Unknown) {
      skip(body.kind === "entry" ? [body.key, body.value] : [body], value, context);
      items.push(value);
      entries.push([value, value]);
    } else if (clause.kind === "for") {
      iterate(value, (item) => {
        assign(clause.target, item, context);
        run(index + 1);
      });
    } else if (value) {
      run(index + 1);
    }
  }

  run(0);
  return body.kind === "entry" ? orUnknown(() => new Dict(entries)) : new List(items);
}

function evaluateCall(call: CallExpression, context: Context): Value {
  const { thread, frame } = context;
  const callee = evaluate(call.callee, context);
  const args = evaluateArguments(call, context);
  frame.offset = call.start;
  const { host } = thread;
  return thread.charge(
    host.intercept
      ? host.intercept(callee, args, { file: frame.file, call })
      : thread.call(callee, args),
  );
}

function evaluateArguments(call: CallExpression, context: Context): Arguments {
  let positional: Value[] = [];
  const named = new Map<string, Value>();
  const name = (key: string, value: Value): void => {
    context.thread.step(3);
    if (named.has(key)) fail(`got multiple values for keyword argument ${key}`);
    named.set(key, value);
  };
  for (const argument of call.arguments) {
    const value = evaluate(argument.value, context);
    context.frame.offset = argument.start;
    if (argument.kind === "positional") positional.push(value);
    else if (argument.kind === "keyword") name(argument.name.name, value);
    else if (argument.kind === "star") positional = positional.concat(itemsOrUnknown(value));
    else if (value instanceof Unknown) name("**", value);
    else if (value instanceof Dict) value.entries().forEach(([k, item]) => name(asString(k), item));
    else mismatch(value, "a dict after **");
  }
  return { positional, named };
}

export function assign(target: Expression, value: Value, context: Context): void {
  if (target.kind === "identifier") {
    context.scope.values.set(target.name, value);
  } else if (target.kind === "parenthesized") {
    assign(target.inner, value, context);
  } else if (target.kind === "index") {
    const object = evaluate(target.object, context);
    const index = evaluate(target.index, context);
    if (!(object instanceof Unknown)) setItem(object, index, value);
  } else if (target.kind === "list" || target.kind === "tuple") {
    const wanted = target.items.length;
    const items = value instanceof Unknown ? target.items.map(() => value) : [...itemsOf(value)];
    if (items.length !== wanted) {
      items.forEach(requireKnown);
      fail(
        `too ${items.length < wanted ? "few" : "many"} values to unpack: got ${items.length}, want ${wanted}`,
      );
    }
    target.items.forEach((item, index) => assign(item, items[index] ?? null, context));
  } else {
    fail("cannot assign to a field");
  }
}
