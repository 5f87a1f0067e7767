import { expect, test } from "vitest";
import { readImports } from "./imports.ts";

const read = (text: string) => readImports("A.v", text);

test("each name has its own position, and keeps its From", () => {
  expect(read("(* x *)\nFrom A.B Require Import C\n  D.E.").imports).toEqual([
    { specifier: "A.B.C", rootLength: 2, line: 2, column: 25 },
    { specifier: "A.B.D.E", rootLength: 2, line: 3, column: 3 },
  ]);
});

test.each([
  ["Require A. Require Export B.C.\nImport D. Export E.", "A B.C"],
  ["From(* c *)A(**)Require(* (* . *) *)Import B.(* c *)", "A.B"],
  ['(* "*)" Require A. *) Require B.', "B"],
  ['Definition s := "x. Require A. (* "" . Require B. ". Require C.', "C"],
  ["Goal True. (simpl in *). Require A.", "A"],
  ["(*) Require A. *) Require B.", "B"],
  ["Require Import (notations, coercions) A B(x, y(..)).", "A B"],
  ["Require Export -(hints) A.", "A"],
  ["Require Imports Export_x Données x'.", "Imports Export_x Données x'"],
  ['Time Timeout 5 Require A. #[warning="-x]"] Require B. Redirect "f" Require C.', "A B C"],
  ["Proof. - auto. { auto. } Require A.", "A"],
  ["Fail Require Missing. Definition Require := 1. Required A.", ""],
  ['From A Extra Dependency "Require.txt" as f. Declare ML Module "p".', ""],
])("%j requires %j", (text, expected) => {
  const { imports, problems } = read(text);
  expect([imports.map(({ specifier }) => specifier).join(" "), problems]).toEqual([
    expected,
    undefined,
  ]);
});

test.each([
  ["Require A\nRequire B.", '2:1 expected the name of a library or a full stop, not "Require"'],
  ["Require A\nLemma x : y.", '2:9 expected the name of a library or a full stop, not ":"'],
  ["Definition x := 1\n From A Require B.", "2:2 expected a full stop before this Require"],
  ["<<<<<<< HEAD\nRequire A.", "2:1 expected a full stop before this Require"],
  ["Require A", "1:1 expected a full stop after this Require"],
  ["Require Import.", "1:8 expected the name of a library"],
  ["Require Import A(x.", "1:8 a parenthesis after this Require is never closed"],
  ['(* a " *)\nRequire A.', "1:6 this string is never closed"],
  ["Load Verbose shared.", "1:1 the file that it loads may require more"],
])("%j may hide a Require", (text, expected) => {
  const found = read(text).problems?.map((each) => `${each.line}:${each.column} ${each.message}`);
  expect(found).toEqual([expected]);
});
