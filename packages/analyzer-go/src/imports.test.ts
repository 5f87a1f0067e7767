import { expect, test } from "vitest";
import { readHead, readImports } from "./imports.ts";

const FILE = `//go:build linux

/* Package shop
sells things. */
package shop

import "fmt"

// More.
import (
	tax "example.com/tax"
)

func main() {}
`;

test("an import has the position of its path", () => {
  expect(readImports("a.go", FILE)).toEqual({
    package: "shop",
    constraint: "linux",
    imports: [
      { specifier: "fmt", line: 7, column: 8 },
      { specifier: "example.com/tax", line: 11, column: 6 },
    ],
  });
});

test("a head gives the facts of the whole file once it reaches a declaration, and nothing before", () => {
  const lines = FILE.split(/(?<=\n)/);
  const heads = lines.map((_, index) => readHead("a.go", lines.slice(0, index + 1).join("")));
  expect(heads.slice(0, -1).filter(Boolean)).toEqual([]);
  expect(heads.at(-1)).toEqual(readImports("a.go", FILE));
});

test.for([
  ["", 'expected "package", but found the end of the file', 1],
  ['package a\nimport "a b"', "expected a valid import path", 2],
  ['package a\nimport "a"\n=======\nimport "b"', "expected an import or a declaration", 3],
  ["package a\n\n/* import", "this comment does not end", 3],
  ['package a\r// Text.\rimport "a"\r', "the lines end in CR alone", 1],
  ["// Text.\n//go:build (a\npackage a", "it ends too early", 2],
  [`//go:build ${"(".repeat(100_000)}\npackage a`, "more than 1000 terms", 1],
] as const)("fault %# is an error with its line", ([text, message, line]) => {
  expect(readImports("a.go", text).problems).toMatchObject([
    { severity: "error", message: expect.stringContaining(message), line },
  ]);
});
