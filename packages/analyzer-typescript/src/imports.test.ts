import fc from "fast-check";
import { expect, test } from "vitest";
import { readImports, toFacts } from "./imports.ts";
import { parseWithTypeScript } from "./parse-with-typescript.ts";

/** Statements with the imports that they hold. `x` is only ever text. */
const STATEMENTS: [string, string[]][] = [
  ['import "a";', ["a"]],
  ["import type {\nA,\nB\n} from\n'b'", ["b"]],
  ['export * as c from /* x */ "c";', ["c"]],
  ['export {\nd } from "d";', ["d"]],
  ['import e = require("e");', ["e"]],
  ['import json from "f" with { type: "json" };', ["f"]],
  ['function g() {\nreturn import(\n"g");\n}', ["g"]],
  ['type H = import("h").H<typeof import("i")>;', ["h", "i"]],
  ["const größe = `📦${require(`j`)}`;", ["j"]],
  ['vi.mock(import("k"));', ["k"]],
  ['jest.requireActual<K>("l");', ["l"]],
  ['export const m = new URL("m", import.meta.url);', ["m"]],
  ['@Page({ load: () => import("n") })\nclass N {}', ["n"]],
  ['import "\\u006f";', ["o"]],
  ['// import "x";', []],
  ['/*\nimport "x";\n*/', []],
  ['const text = `\nimport "x";\nexport {}\n`;', []],
  ['const pattern = /"import "x"/;', []],
  ['other.import("x"), other.require("x"), new URL("x", base);', []],
  ["export const cast = <T>value;", []],
  ["declare global {\ninterface Window {}\n}", []],
  ["declare const BUILD_ID: string;", []],
  ["import(name);", []],
];

test("any mix of statements reads as TypeScript's own parser reads all of it", () => {
  const files = fc.array(fc.constantFrom(...STATEMENTS), { maxLength: 6 });
  const property = fc.property(files, fc.constantFrom("\n", "\r\n"), (statements, lineBreak) => {
    const text = statements
      .map(([code]) => `${code}\n`)
      .join("")
      .replaceAll("\n", lineBreak);
    const facts = readImports("a.ts", text);
    expect(facts.imports.map(({ specifier }) => specifier)).toEqual(
      statements.flatMap(([, names]) => names),
    );
    expect(facts).toEqual(toFacts("a.ts", text, parseWithTypeScript("a.ts", text)));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test.each([
  ["a.d.ts", "declare const A: 1;", true],
  ["a.ts", 'import "b";\ndeclare global { var a: 1 }', true],
  ["a.ts", 'export {};\ndeclare module "b" {}', true],
  ["a.d.ts", "export = A;\nexport as namespace A;", true],
  ["a.js", "window.a = 1;", true],
  ["a.ts", "const a = 1;\nconst b = 2;\n  export { a };", false],
  ["a.js", "module.exports = 1;", false],
  ["a.mts", "const a = 1;", false],
  ["a.ts", "// Nothing yet.\n", false],
])("%s with %j is ambient: %s", (path, text, isAmbient) => {
  expect(readImports(path, text).isAmbient ?? false).toBe(isAmbient);
});
