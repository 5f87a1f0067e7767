import { expect, test } from "vitest";
import { evaluate } from "./workspace.ts";

const LOADS = 'load("@acme//:defs.bzl", "X", "outside")\nload("//tools:m.bzl", "m")\n';
const CONDITION = "only Bazel knows the list or the condition that it depends on";

function unseen(build: string, body = "pass") {
  const bzl = `load("@acme//:defs.bzl", "X")\ndef m(name = None, srcs = []):\n    ${body}\n`;
  return evaluate(LOADS + build, bzl).unseenCalls.map(({ call, strings, reason }) => {
    return [call.callee, strings, reason];
  });
}

test.each([
  ['library(name = X, srcs = ["a.ts"])', "library", "only Bazel knows its name"],
  ['library(srcs = ["a.ts"], **X)', "library", "only Bazel knows its arguments"],
  [
    'outside(files = ["a.ts"])',
    "outside",
    "it has no name argument, so only Bazel knows which targets it makes",
  ],
  [
    'outside(["a.ts"])',
    "outside",
    "it has no name argument, so only Bazel knows which targets it makes",
  ],
  ['[library(name = x, srcs = ["a.ts"]) for x in X]', "library", CONDITION],
  ['S = ["a.ts"]\n[m(x, S) for x in X]', "m", CONDITION],
  ['outside(files = ["a.ts"]) if X else None', "outside", CONDITION],
  ['X and outside(files = ["a.ts"])', "outside", CONDITION],
])("%s is unseen", (build, callee, reason) => {
  expect(unseen(build)).toEqual([[callee, ["a.ts"], reason]]);
});

test.each([
  ["native.library(name = X, srcs = X(srcs))", "only Bazel knows its name"],
  ["[native.library(name = x) for x in X]", CONDITION],
  ["if X: pass", "its macro cannot be followed"],
])("a macro that does %s is unseen", (body, reason) => {
  expect(unseen('m(srcs = ["a.ts"])', body)).toEqual([["m", ["a.ts"], reason]]);
});

test("positional arguments after the name are unseen", () => {
  expect(unseen('outside("a", ["a.ts"])')).toEqual([
    ["outside", ["a.ts", "a"], "only Bazel knows what its positional arguments mean"],
  ]);
});

test("sources that reached a rule are not among the strings", () => {
  const body = 'native.library(name = name, srcs = srcs); native.other(name = X, src = "b.txt")';
  expect(unseen('m("a", ["a.ts"])', body)).toEqual([["m", ["b.txt"], "only Bazel knows its name"]]);
});

test.each([
  'exports_files(["a.ts"])',
  'library(name = "a", srcs = outside(["a.ts"]))',
  'library(name = "a", srcs = [outside(x, "a.ts") for x in X])',
])("%s leaves no call unseen", (build) => {
  expect(unseen(build)).toEqual([]);
});

test("an outside macro takes its name by position, and a helper function does not", () => {
  const { targets } = evaluate(
    `${LOADS}outside("a", srcs = [X("b", sep = "/")])\nlibrary("c", [])`,
  );
  expect(targets.map(({ attributes }) => attributes)).toEqual([
    { name: "a", srcs: [{ kind: "unknown" }] },
    { name: "c", "**": { kind: "unknown" } },
  ]);
});
