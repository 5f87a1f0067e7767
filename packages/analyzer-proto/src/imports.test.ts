import { expect, test } from "vitest";
import { readImports } from "./imports.ts";

const read = (text: string) => readImports("a.proto", text);

test("an import stands where its name does, and says if it is for options", () => {
  expect(read('edition = "2024";\nimport  option\n  "a.proto";\nimport "b.proto";')).toEqual({
    imports: [
      { specifier: "a.proto", line: 3, column: 3, isOption: true },
      { specifier: "b.proto", line: 4, column: 8 },
    ],
  });
});

test.each([
  String.raw`"é.proto"`,
  String.raw`"\303" "\xA9.proto"`,
  String.raw`"\u00e9.proto"`,
  String.raw`"\U000000e9\x2eproto"`,
])("%s is read as UTF-8", (literal) => {
  expect(read(`import ${literal};`).imports[0]?.specifier).toBe("é.proto");
});

test.each([
  ['import "a.proto"\nimport "b.proto";', '1:8 expected ";" after this import'],
  ['syntax = "proto3"\nimport "a.proto";', '2:1 expected ";" or "}" before this import'],
  ['message M {\nimport "a.proto";', '2:1 expected ";" or "}" before this import'],
  ['<<<<<<< HEAD\nimport "a.proto";', '2:1 expected ";" or "}" before this import'],
  ['import "a.proto;\n', "1:8 this string is never closed"],
  ['option x = "a\\\nimport "a.proto";', "1:12 this string is never closed"],
  ["import <a.proto>;", "1:8 expected the quoted name of a file"],
  ["import", "1:7 expected the quoted name of a file"],
])("%j is a fault", (text, expected) => {
  const found = read(text).problems?.map((each) => `${each.line}:${each.column} ${each.message}`);
  expect(found).toEqual([expected]);
});

test("huge comments and strings do not exhaust the stack", () => {
  const noise = `${"// import\n".repeat(3e5)}option a = "${"\\\\".repeat(1e6)}";`;
  const { imports, problems } = read(`${noise}import "a.proto"; //${" import".repeat(2e5)}`);
  expect([imports.map(({ specifier }) => specifier), problems]).toEqual([["a.proto"], undefined]);
});
