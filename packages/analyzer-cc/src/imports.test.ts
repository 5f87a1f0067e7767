import { expect, test } from "vitest";
import { readIncludes } from "./imports.ts";

/** Each include by its name, with `?` after an optional one. */
const namesIn = (text: string): string[] =>
  readIncludes("a.cc", text).imports.map((each) => each.specifier + (each.isOptional ? "?" : ""));

const problemsIn = (text: string): string[] =>
  (readIncludes("a.cc", text).problems ?? []).map(
    (each) => `${each.line} ${each.severity}: ${each.message}`,
  );

test.for<[string, string[]]>([
  ['#include "a.h"\r\n  #  include<b//c.h>\r%:include "d\\e.h"', ["a.h", "b//c.h", "d\\e.h"]],
  ["#import <a.h>\n#include_next <b.h>", ["a.h", "b.h?"]],
  ['/* x\n */ # /**/ include /* " */ "a.h" // "b.h"', ["a.h"]],
  ['int x; /*\n*/ #include "a.h"', []],
  ['// x \\\n#include "a.h"\n#inc\\\nlude "b\\\r\n.h"', ["b.h"]],
  ['auto s = u8R"x(\n)"\n#include "a.h"\n)x";\n#include "b.h"', ["b.h"]],
  ['auto s = R"(\n)\\\n"\n#include "a.h"\n)";', []],
  ['auto s = BAR"(";\n#include "a.h"', ["a.h"]],
  ["int n = 1'000; /*\n#include <a.h>\n*/ char c = '\"'; /*\n#include <b.h>\n*/", []],
  ['#error don\'t\n#include "a.h"', ["a.h"]],
  ['#define TABLE "a.inc" // x\n#define NAME "a"', ["a.inc?"]],
  ["#if __has_include(<a.h>)\n#endif", ["a.h?"]],
])("the includes of %j", ([text, names]) => {
  expect(namesIn(text)).toEqual(names);
  expect(problemsIn(text)).toEqual([]);
});

test.for<[string, string]>([
  ["// Licence\n#ifndef A_H\n#define A_H\n#include <a.h>\nint x;\n#endif // A_H", "a.h"],
  ["#pragma once\n#if !defined(A_H)\n#include <a.h>\n#define A_H 1\n#endif", "a.h"],
  ["#ifndef A_H\n#define A_H\n#if X\n#include <a.h>\n#endif\n#endif", "a.h?"],
  ["#ifndef A_H\n#define B_H\n#include <a.h>\n#endif", "a.h?"],
  ["#ifndef A_H\n#define A_H\n#include <a.h>\n#else\n#endif", "a.h?"],
  ["#ifndef NOMINMAX\n#define NOMINMAX\n#include <a.h>\n#endif\nint x;", "a.h?"],
  ["#if 0\n#endif\n#include <a.h>", "a.h"],
])("only an include guard is no condition: %j", ([text, name]) => {
  expect(namesIn(text)).toEqual([name]);
});

test("places are those of the file, before its lines are joined", () => {
  const { imports } = readIncludes("a.cc", "#define A \\\n 1\n#include \\\n  <a.h>");
  expect(imports).toEqual([{ specifier: "a.h", line: 4, column: 3, isAngled: true }]);
});

test.for<[string, string]>([
  ["#include HEADER(x)", "1 note: a macro gives the name of this include"],
  ["import std;\nexport import shop.cart;", "2 note: deplark does not follow C++ modules"],
  ['#include "a.h', '1 error: #include expects "FILE" or <FILE>'],
  ['#if 0\n#include "a.h\n#endif', '2 note: #include expects "FILE" or <FILE>'],
  ["\n#if A\n", "2 error: this #if has no #endif"],
  ["#endif", "1 error: #endif has no #if"],
  ['auto s = R"x()";', "1 error: this raw string is never closed"],
])("the problem of %j", ([text, problem]) => {
  expect(problemsIn(text)).toEqual([problem]);
});

test.for(["1'", '"\\', " ", "\\\n", 'R"(x)"', "__has_include(<"])(
  "a long run of %j is read to its end",
  (piece) => {
    expect(namesIn(`#pragma ${piece.repeat(20_000)} \n\n#include <a.h>`).at(-1)).toBe("a.h");
  },
);
