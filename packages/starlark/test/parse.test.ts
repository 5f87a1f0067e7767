import { expect, test } from "vitest";
import { MAX_NESTING, parse } from "../src/index.ts";

function fault(text: string): string {
  const result = parse("BUILD", text);
  if (result.ok) return "no error";
  return `${result.location.line}:${result.location.column} ${result.message.replace("syntax error: ", "")}`;
}

test.each([
  ['a(\n    "b",\n', '1:2 "(" is never closed'],
  ["a([1)", '1:5 unexpected ")", expected "]"'],
  ["a())", '1:4 unexpected ")"'],
  ['a = "b\nc = 1', "1:5 this string is never closed"],
  ['a = """b\n', "1:5 this string is never closed"],
  ['a = "📦" + “b”', "1:12 unexpected character U+201C"],
  ["a = 1\r\nb = \u00a0 2\r\n", "2:5 unexpected character U+00A0"],
  ["\udcff\udcfea\0(\0)\0", "1:1 the file is in UTF-16; Bazel needs it in UTF-8"],
  ["a = 1\n  b = 2\n", "2:3 unexpected indentation"],
  ["a(b = 1, b = 2)", "1:10 argument b is given twice"],
  ['a = "\\U00110000"', "1:5 \\U00110000 is not a Unicode character"],
  ["a = 1_000", "1:5 1_000 is not a Starlark number"],
  ["a() = 1", "1:1"],
  ["return 1", "1:1 return outside a function"],
  ["def f():\n  break\n", "2:3 break outside a loop"],
  ['def f():\n  load("a", "b")\n', "2:3 load must be at the top level of the file"],
  ['load(a, "b")', "1:1 load needs the label of a file as its first argument"],
  ['load("a", b)', "1:11 load takes only string literals"],
  ["def f(a, a): pass", "1:10 duplicate parameter a"],
  ["def f(a = 1, b): pass", "1:14 a required parameter may not follow an optional one"],
  ["a(if = 1)", "1:3 if is a keyword"],
  ["a = b.for", "1:7 for is a keyword"],
  ["a = [in]", "1:6 in is a keyword"],
  ["a(b = 1, 2)", "1:10 this argument is out of order"],
])("says where and why %j does not parse", (text, message) => {
  expect(fault(text).slice(0, message.length)).toBe(message);
});

test("suggests a missing comma", () => {
  expect(fault('a(\n    b = "c"\n    d = "e",\n)\n')).toMatch(/^[23]:\d+ .*comma missing/);
  expect(fault('a = [\n    "b"\n    "c",\n]\n')).toMatch(/^[23]:\d+ .*comma missing/);
});

test("names the limit on nesting", () => {
  const nested = (depth: number) => `a = ${"[".repeat(depth)}${"]".repeat(depth)}`;
  expect(fault(nested(MAX_NESTING))).toBe("no error");
  expect(fault(nested(100_000))).toContain(`limit of ${MAX_NESTING}`);
  expect(fault(`a = 1${" + 1".repeat(50_000)}`)).toContain("more than 1000 operations");
});

test.each([
  "import a",
  "class A: pass",
  "while a: pass",
  "a = b is None",
  "a = 1 < 2 < 3",
  "a = b = 1",
  "a = 2 ** 3",
  "a **= 3",
  'a = f"{b}"',
  'a = "b" "c"',
  "a = {1, 2}",
  "a = (b for b in c)",
  "a = [*b]",
  "a = {**b}",
  "a, b += c",
  "(a := 1)",
  "a = 1j",
  "a = ...",
  "@a\ndef f(): pass",
  "for a in b: pass\nelse: pass",
  "def f(a, /): pass",
])("refuses %j, which is only Python", (text) => {
  expect(fault(text)).not.toBe("no error");
});

test.each([
  "",
  "# only a comment",
  "\ufeffa = 1\r\n",
  "a = 1; b = 2;",
  "a = [\n1,\n    # comment\n  2]",
  "def f():\n    a = (1 +\n2)\n    return a\n",
  "def f():\n\tpass\n# comment\n\tpass\n",
  "a = 1 + \\\n  2",
  "print(1); exec = 1; match = case; type = async + await",
  "struct(a = 1).a; assert_eq(1, 1)",
  "a = r\"\\d\\\"\" + '''it's \"#\"''' + \"\\d\"",
  'a = "b"if c else"d"',
  "a = 0o17 + 017 + 0xFF + 0b1 + 1e3 + .5",
  "a = b not in c and not d",
  "a(*b.c(), **d[0])",
  "a, b[1, 2] = c[::2], 2",
  "a = [b for (b, c) in d if b if c for e in b]",
  "a = lambda b, *c, **d: b",
  "def f(a, *, b = 1, c): pass",
  "def f(a: int = 1) -> int: pass",
  "type A = list[str]; type B[T, U] = dict[\n  T, U] | None  # c\nb = 1",
  "def f[T, U,](a: tuple[T, ...], *b: int, **c: str) -> tuple[U, ...]:\n  d: T\n  e: T = 1",
  "def f(a: Callable[[int], {'b': str}] | None = None): return cast(tuple[int, ...], a)",
  "type = 1; type(a); type[0] = 2",
  'load("a", b = "c", "d",)',
  "größe = 1",
])("accepts %j", (text) => {
  expect(fault(text)).toBe("no error");
});
