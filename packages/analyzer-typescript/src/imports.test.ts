import fc from "fast-check";
import { expect, test } from "vitest";
import { readImports, toFacts } from "./imports.ts";
import { parseWithTypeScript } from "./parse-with-typescript.ts";

/** Statements that load what deplark cannot name. */
const UNFOLLOWED = [
  'const load = createRequire(import.meta.url); load("x");',
  "export const loaders = { node: module.createRequire(base) };",
  "const load2 = require;",
  "load = require.resolve;",
  "names.map(require);",
  "const load3 = isBundled ? other : require;",
  'import.meta.glob<Page>("./x/*.ts");',
  'require.context("./x");',
  'require.main.require("x");',
  'define(["x"], (x) => x);',
  'define("name", ["x"], (x) => x);',
  "new URL(`./${name}.ts`, import.meta.url);",
  "import.meta.resolve(name);",
];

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
  ['export type * from "p";', ["p"]],
  ['export type { Q } from "q";', ["q"]],
  ['module.require("r"), (require as any)("s"), require!("t"), require?.("u");', [..."rstu"]],
  ['import("v" satisfies string), import(<string>"w"), import("y" as const);', [..."vwy"]],
  ['import.meta.resolve("z");', ["z"]],
  ['jest.createMockFromModule("a");', ["a"]],
  ['jest\n.resetModules()\n.mock("b")\n.dontMock("c");', ["b", "c"]],
  ['t.mock.module("d");', ["d"]],
  ['module.createRequire(import.meta.url)("e");', ["e"]],
  ['createRequire(import.meta.url).resolve("f");', ["f"]],
  ['new url.URL("g", import.meta.url);', ["g"]],
  ["const here = import.meta.dirname;", []],
  ["import Alias = Space.Name;", []],
  ["declare /* late */ global {}", []],
  ["export as /* late */ namespace A;", []],
  ...UNFOLLOWED.map((code): [string, string[]] => [code, []]),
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
  fc.assert(property, { seed: 7, numRuns: 500 });
});

const LATE = "export const a = 1;\nexport const b = 1;\n";

test.each([...UNFOLLOWED, 'import { createRequire as make } from "node:module";'])(
  "%s gets a note",
  (code) => {
    const facts = readImports("a.ts", LATE + code);
    expect(facts.problems).toMatchObject([{ severity: "note", line: 3 }]);
    expect(readImports("a.ts", code).problems).toHaveLength(1);
    expect(facts).toEqual(toFacts("a.ts", LATE + code, parseWithTypeScript("a.ts", LATE + code)));
  },
);

test.each([
  'const require = createRequire(import.meta.url); require("a");',
  'if (typeof require === "function" && require.main === module) run();',
  'define("my-element", Element), customElements.define("a", [b]), define([], run);',
])("%s gets no note", (code) => {
  expect(readImports("a.ts", LATE + code).problems).toBeUndefined();
  expect(parseWithTypeScript("a.ts", code).unfollowed).toEqual([]);
});

test.each([
  'export { x } form "a";',
  'export {\n  x,\n}\nform "a";',
  'export { x } "a";',
  'export { x form "a";',
  "export { x } from ../a;",
  'export type { X } form "a";',
  'export * form "a";',
  'export * as x "a";',
])("the broken %j is an error, however late it stands", (code) => {
  expect(readImports("a.ts", LATE + code).problems?.[0]?.severity).toBe("error");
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
  ["a.ts", "const here = import.meta.url;", false],
  ["a.ts", "import A = B.C;", true],
  ["a.ts", `${LATE}declare /* c */ global { var a: 1 }`, true],
  ["a.d.ts", '/// <reference types="node" />', true],
  ["a.d.ts", '/// <reference lib="dom" />\nexport {};', true],
  ["a.d.ts", 'import "./globals";', true],
  ["a.d.ts", 'import { B } from "./b";\nexport type A = B;', false],
  ["a.ts", '/// <reference path="g.d.ts" />', true],
  ["a.ts", '/// <reference types="node" />\nexport {};', false],
  ["a.ts", '/// <reference types="node" preserve="true" />\nexport {};', true],
  ["a.ts", "// Nothing yet.\n", false],
])("%s with %j is ambient: %s", (path, text, isAmbient) => {
  expect(readImports(path, text).isAmbient ?? false).toBe(isAmbient);
});
