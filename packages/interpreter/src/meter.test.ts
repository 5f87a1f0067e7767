import { parse } from "@deplark/starlark";
import { expect, test } from "vitest";
import { executeFile, LimitError, repr, Thread, Unknown } from "./index.ts";

function run(text: string, spent = 0) {
  const parsed = parse("test.star", text);
  if (!parsed.ok) throw new Error(parsed.message);
  const thread = new Thread({ predeclared: () => undefined, load: (_, name) => new Unknown(name) });
  thread.steps = spent;
  return { globals: executeFile(parsed.file, thread), thread };
}

/** The steps of one statement, on operands of a size. */
function cost(statement: string, size: number): number {
  const setup = `def f():
  s = "a" * ${size}
  t = "a" * ${size}
  spaces = " " * ${size}
  l = [1] * ${size}
  m = [1] * ${size}
  strings = [""] * ${size}
  d = {i: i for i in range(${size})}
  e = set(d)
  big = int("9" * ${size})
  `;
  const steps = (last: string): number => run(`${setup}${last}\nf()`).thread.steps;
  return steps(statement) - steps("pass");
}

// The result of each is small, so that the size of the result cannot stand for the work.
test.each([
  ...['s.replace("a", "")', 's.count("a")', 's.find("b")', 's.rfind("b")', '"b" in s', "s == t"],
  ...["s < t", "s.startswith(t)", "s.removesuffix(t)", 's.strip("a")', "spaces.split()", "hash(s)"],
  ...["s.isalpha()", "s.istitle()", "{s: 1}", "s in d", '"".join(strings)', "print(s)"],
  ...["l == m", "l < m", "2 in l", "max(l)", "all(l)", "set(l)", "l.insert(0, 1)", "l.pop(0)"],
  ...["m.extend(l)", "(lambda *a: 0)(*l)", "d | d", "dict(d)", "e - e", "e.issubset(l)"],
  ...["big // big", "big > 0", "{big: 1}", "-big", "any(range(len(l)))"],
])("%s costs more as its operands grow", (statement) => {
  expect(cost(statement, 2560) - cost(statement, 256)).toBeGreaterThan(30);
});

test.each([
  "len(d)",
  "len(e)",
  "l.append(1)",
  "l.pop()",
  "l[0] = 1",
  "e.update([1])",
  's.find("a")',
])("%s costs the same at any size", (statement) => {
  expect(cost(statement, 2560)).toBeCloseTo(cost(statement, 256));
});

test.each(["x == y", "x < y", "{x: 1}", "str(x)", "x in [y]"])(
  "%s meets the limit on values that share their parts",
  (expression) => {
    const text = `def f():
  x, y = (), ()
  for _ in range(60):
    x, y = (x, x), (y, y)
  return ${expression}
f()`;
    expect(() => run(text, 9_900_000)).toThrow(LimitError);
  },
);

test("a loop that indexes a long list stays far from the limit", () => {
  const text = "l = list(range(20000))\nx = [l[i] + len(l) for i in l]";
  expect(run(text).thread.steps).toBeLessThan(500_000);
});

test.each([
  ["l.insert(0, U)", true],
  ["l[1] = U", true],
  ["l.pop(0); l.append(U)", true],
  ["l.clear(); l.append(U)", true],
  ["l.append(U); l.pop()", false],
  ["l.insert(1, U); l[1] = 0", false],
])("after %s, the length is unknown: %s", (change, isUnknown) => {
  const text = `load("m", "U")\ndef f(l):\n  len(l)\n  ${change}\n  return len(l)\nx = f([1, 2])`;
  expect(run(text).globals.get("x") instanceof Unknown).toBe(isUnknown);
});

test.each([
  ['"ab".replace("", "-"), "ab".replace("", "-", 2)', '("-a-b-", "-a-b")'],
  ['"aaa".rsplit("aa"), " a b  c ".rsplit(None, 1)', '(["a", ""], [" a b", "c"])'],
  [
    '("a" * 20 + "b").find("a" * 18 + "b"), ("a" * 17 + "b" + "a" * 20).rfind("a" * 17 + "b")',
    "(2, 0)",
  ],
  ['"a\\r\\n\\nb".splitlines(), "a\\n".splitlines(True)', '(["a", "", "b"], ["a\\n"])'],
  ['len({"a" * 20000 + end: 1 for end in ["x", "y", "x"]})', "2"],
])("%s", (expression, value) => {
  expect(repr(run(`x = (${expression})`).globals.get("x") ?? null)).toBe(value);
});
