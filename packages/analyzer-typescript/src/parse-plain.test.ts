import fc from "fast-check";
import { expect, test } from "vitest";
import { parsePlain } from "./parse-plain.ts";
import { parseInFull } from "./parse-with-swc.ts";

/** Holds the quick reader to swc, and gives whether it took the text at all. */
function agrees([path, text]: readonly [string, string]): boolean {
  const plain = parsePlain(text, path.includes(".ts"));
  if (!plain) return false;
  const full = parseInFull(path, text);
  full?.imports.sort((a, b) => a.offset - b.offset);
  expect(plain, `${path}: ${JSON.stringify(text)}`).toEqual(full);
  return true;
}

const WORDS = "a $ _b types async of get module require declare namespace any assert".split(" ");
const name = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...WORDS) },
  { weight: 1, arbitrary: fc.constantFrom("default", "type", "as", "from", "class", "await") },
);
const item = fc
  .tuple(fc.constantFrom("", "", "", "type "), name, fc.option(name, { freq: 2 }))
  .map(([type, own, local]) => type + own + (local === null ? "" : ` as ${local}`));
const braces = fc
  .tuple(fc.array(item, { maxLength: 2 }), fc.constantFrom(" ", "", "\r\n  "), fc.boolean())
  .map(([items, gap, comma]) => `{${gap}${items.join(`,${gap}`)}${comma ? "," : ""}${gap}}`);
const clause = fc.oneof(
  braces,
  name,
  fc.constant("*"),
  name.map((each) => `* as ${each}`),
  fc.tuple(name, braces).map((parts) => parts.join(", ")),
);
const statement = fc
  .tuple(
    fc.constantFrom("import", "import", "import", "import type", "export", "export type"),
    fc.option(clause),
    fc.constantFrom('"./a"', "'@b/c'", '""', '"a//b/*"'),
    fc.constantFrom(";\n", "\n", ";", ";\r\n", ""),
  )
  .map(
    ([word, names, from, end]) => `${word} ${names === null ? "" : `${names} from `}${from}${end}`,
  );
const comment = fc.constantFrom("\n", '// import "x" é\n', "/** 😀\nimport 'y' */", "/*/ */");
const file = fc
  .array(fc.oneof(statement, comment), { maxLength: 3 })
  .map((parts) => parts.join(""));
const path = fc.constantFrom("a.ts", "a.tsx", "a.d.ts", "a.js");

const NOISE = [..."\"'`\\/*{},;.=#!< \t\n\r\0\u2028\ufeffé1", "//", "/*", "*/", " with {}", ""];

test("plain imports are read as swc reads them", () => {
  const taken = fc.sample(fc.tuple(path, file), { seed: 1, numRuns: 4000 }).filter(agrees);
  expect(taken.filter(([, text]) => text.includes(" from ")).length).toBeGreaterThan(400);
});

test("no damage to plain imports makes the two differ", () => {
  const damaged = fc
    .tuple(file, fc.nat(), fc.nat(2), fc.constantFrom(...NOISE))
    .map(([text, place, cut, noise]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + noise + text.slice(at + cut);
    });
  const taken = fc.sample(fc.tuple(path, damaged), { seed: 2, numRuns: 10_000 }).filter(agrees);
  expect(taken.length).toBeGreaterThan(500);
});
