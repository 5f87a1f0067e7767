import { parse } from "@deplark/starlark";
import { expect, test } from "vitest";
import { EvaluationError, executeFile, repr, Thread, Unknown, type Value } from "./index.ts";

function run(text: string, loaded: ReadonlyMap<string, Value> = new Map()) {
  const parsed = parse("test.star", text);
  if (!parsed.ok) throw new Error(parsed.message);
  const load = (_: string, symbol: string): Value => loaded.get(symbol) ?? new Unknown(symbol);
  return executeFile(parsed.file, new Thread({ predeclared: () => undefined, load }));
}

function valueOf(text: string): string {
  return repr(run(text).get("x") ?? null);
}

function errorOf(text: string, loaded?: ReadonlyMap<string, Value>): EvaluationError {
  try {
    run(text, loaded);
  } catch (error) {
    if (error instanceof EvaluationError) return error;
    throw error;
  }
  throw new Error("it did not fail");
}

test.each([
  ["-7 // 2, -7 % 2, 1 << 70", "(-4, 1, 1180591620717411303424)"],
  ['"%s-%d-%r" % ("a", 2, "b")', '"a-2-\\"b\\""'],
  ['"{1}{0}{k}".format("a", "b", k = 3)', '"ba3"'],
  ['"a/b/c".rsplit("/", 1), " a  b ".split()', '(["a/b", "c"], ["a", "b"])'],
  ['"lib.d.ts".removesuffix(".ts").rpartition(".")', '("lib", ".", "d")'],
  ["[1, 2, 3, 4][::-2], (1, 2)[-1]", "([4, 2], 2)"],
  ['{k: v for k, v in zip(["b", "a"], range(2))} | {"b": 5}', '{"b": 5, "a": 1}'],
  ['sorted(["bb", "a", "cc"], key = len, reverse = True)', '["bb", "cc", "a"]'],
  ["[] or None or 0, 1 and 2, 1 == 1.0", "(0, 2, True)"],
  ["(lambda a, *b, c = 3, **d: (a, b, c, d))(1, 2, e = 5)", '(1, (2,), 3, {"e": 5})'],
])("%s", (expression, value) => {
  expect(valueOf(`x = (${expression})`)).toBe(value);
});

test("a closure sees the current value of a variable", () => {
  const text = "def outer():\n  n = 1\n  get = lambda: n\n  n = 2\n  return get()\nx = outer()";
  expect(valueOf(text)).toBe("2");
});

test("+= changes a list in place, and + does not", () => {
  const text = "def f():\n  a = [1]\n  b = a\n  c = a + [2]\n  a += [3]\n  return b, c\nx = f()";
  expect(valueOf(text)).toBe("([1, 3], [1, 2])");
});

test("a loop over a huge range costs only the turns that it takes", () => {
  const text = "def f():\n  for i in range(1 << 40):\n    if i == 3:\n      return i\nx = f()";
  expect(valueOf(text)).toBe("3");
});

test("the globals of a finished file are frozen, all the way down", () => {
  const module = run('TABLE = {"deps": []}');
  expect(errorOf('load("m", "TABLE")\nTABLE["deps"].append(1)', module).message).toMatch(/frozen/);
});

test("an error has a traceback, outermost first", () => {
  const { message, traceback } = errorOf("def f(a):\n  return a[3]\n\nf([])");
  expect(message).toMatch(/out of range/);
  expect(traceback.map(({ location }) => location.line)).toEqual([4, 2]);
});

test.each([
  ["def f():\n  f()\nf()", /recurs/],
  ["def f(a):\n  for x in a:\n    a.append(x)\nf([1])", /during iteration/],
  ["x = {[]: 1}", /unhashable/],
  ['x = "a" * 1000000000', /limit/],
  ["def f(a):\n  pass\nf(b = 1)", /\bb\b/],
])("%j fails", (text, message) => {
  expect(errorOf(text).message).toMatch(message);
});

test("what is computed from an unknown value is unknown, never empty", () => {
  const globals = run(
    'load("m", "U")\na = U.field\nb = [x for x in U][0]\nc = len(U)\nd = "x" + U',
  );
  expect([..."abcd"].map((name) => globals.get(name) instanceof Unknown)).not.toContain(false);
});
