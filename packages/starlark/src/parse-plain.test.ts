import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePlain } from "./parse-plain.ts";
import { parseInFull } from "./parse.ts";

/** Holds the quick parser to tree-sitter, and gives whether it took the text at all. */
function agrees(text: string): boolean {
  const plain = parsePlain(text);
  if (!plain) return false;
  const full = parseInFull("BUILD", text);
  const wanted = full.ok
    ? { statements: full.file.statements, comments: full.file.comments }
    : full;
  expect(plain, JSON.stringify(text)).toStrictEqual(wanted);
  return true;
}

const name = fc.constantFrom(..."a _ srcs x1 print type match struct load True None".split(" "));
const string = fc.constantFrom(
  ...['""', '"//a:b"', "'#\"'", '"😀 \t"', '"a\\n\\"\\x41\\d"', "'a\\\r\nb'"],
  ...['""""""', '"""a\r\n "b" # c\n"""', "'''it's\\''''"],
);
const gap = fc.constantFrom("", "", " ", "\n    ", "\r\n", "\t", "  # é 'c' (\n", "#\r\n");
const between = (open: string, item: fc.Arbitrary<string>, close: string) =>
  fc
    .tuple(fc.array(fc.tuple(gap, item, gap), { maxLength: 3 }), fc.boolean())
    .map(([items, comma]) => {
      const inside = items.map((parts) => parts.join("")).join(",");
      return open + inside + (comma && items.length > 0 ? "," : "") + close;
    });
const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(""));

const { value, call } = fc.letrec<{ value: string; call: string }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(name, string, fc.constantFrom("0", "12", "a.b")),
    between("[", tie("value"), "]"),
    between("{", joined(tie("value"), ":", gap, tie("value")), "}"),
    joined(tie("value"), fc.constantFrom(" + ", " + ", " % ", "%"), tie("value")),
    tie("call"),
  ),
  call: joined(
    fc.oneof(name, fc.constant("native.f")),
    between("(", fc.oneof(tie("value"), joined(name, gap, "=", gap, tie("value"))), ")"),
  ),
}));
const line = fc.oneof(
  call,
  string,
  joined(name, " = ", value),
  fc.constantFrom("", "  ", "  # c", 'load(":a.bzl", "a", b = "c")'),
);
const file = fc
  .array(joined(line, fc.constantFrom("\n", "\r\n", " # c\n", "\n\n")), { maxLength: 3 })
  .map((lines) => lines.join(""));

const NOISE = [
  ..."\"'\\#()[]{},:;=+-*.%0 \t\n\r\f\0\ufeffér",
  ...['"""', "==", "+=", "1.5", " if ", "not ", "lambda", "class", "pass", " in ", ""],
];

test("a plain file has the tree that tree-sitter gives it", () => {
  const taken = fc.sample(file, { seed: 1, numRuns: 1500 }).filter(agrees);
  expect(taken.length).toBeGreaterThan(700);
});

test("no damage to a plain file makes the two parsers differ", () => {
  const damaged = fc
    .tuple(file, fc.nat(), fc.nat(2), fc.constantFrom(...NOISE))
    .map(([text, place, cut, noise]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + noise + text.slice(at + cut);
    });
  const taken = fc.sample(damaged, { seed: 2, numRuns: 5000 }).filter(agrees);
  expect(taken.length).toBeGreaterThan(300);
});

test("the deepest plain text is within the limits of the full parser", () => {
  const nested = (depth: number): string =>
    depth === 0 ? "a" : `a.f(k = ${nested(depth - 1)}) % a${" + a".repeat(30)}`;
  expect(agrees(`x = ${nested(20)}`)).toBe(true);
  expect(agrees(`x = ${nested(21)}`)).toBe(false);
});
