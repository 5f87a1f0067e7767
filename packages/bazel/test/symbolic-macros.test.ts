import { expect, test } from "vitest";
import { evaluate } from "./workspace.ts";

/** Evaluates `expression` in the implementation of a macro with the given further arguments. */
function received(declaration: string, call: string, expression: string, before = "") {
  const bzl = `
load("@acme//:defs.bzl", "outside")
own = rule(implementation = None, attrs = {"srcs": attr.label_list(default = ["x"]), "_tool": attr.label()})
def _impl(name, visibility, **kwargs):
    native.probe(name = name, value = ${expression})
m = macro(implementation = _impl, ${declaration})
`;
  const pkg = evaluate(`load("//tools:m.bzl", "m")\n${before}\nm(name = "m", ${call})`, bzl);
  expect(pkg.diagnostics).toEqual([]);
  return pkg.targets.find(({ name }) => name === "m")?.attributes.value;
}

test("label attributes hold labels: the caller's if given, the macro's by default", () => {
  const attrs = 'attrs = {"x": attr.label_list(default = [":d"], configurable = False)}';
  const packages = '[each.package for each in kwargs["x"]]';
  expect(received(attrs, 'x = [":g"]', packages)).toEqual(["a"]);
  expect(received(attrs, "", packages)).toEqual(["tools"]);
  expect(received(attrs, "x = None", packages)).toEqual(["tools"]);
});

test("a configurable attribute is a select(), even when it is empty", () => {
  const attrs =
    'attrs = {"x": attr.label_list(), "s": attr.string(default = "a"), "l": attr.label()}';
  const values = '[type(kwargs["x"]), bool(kwargs["x"]), kwargs["s"] + "b", kwargs["l"]]';
  expect(received(attrs, "", values)).toEqual(["select", true, "ab", null]);
});

test.each([
  ["", "", ["//a:__pkg__"]],
  ['visibility = ["//visibility:private"]', "", ["//a:__pkg__"]],
  ['visibility = ["//visibility:public"]', "", ["//visibility:public"]],
  ["", 'package(default_visibility = [":g"])', ["//a:g", "//a:__pkg__"]],
])("with %j and %j, the visibility is %j", (call, before, visibility) => {
  expect(received("", call, "visibility", before)).toEqual(visibility);
});

test("inherited attributes are None, and private or removed ones are missing", () => {
  const values = '[kwargs["srcs"], kwargs["tags"], "_tool" in kwargs, "features" in kwargs]';
  const declaration = 'inherit_attrs = own, attrs = {"features": None}';
  expect(received(declaration, "", values)).toEqual([null, null, false, false]);
  expect(received('inherit_attrs = "common"', "", '"testonly" in kwargs')).toBe(true);
});

test("an outside rule may have any attribute", () => {
  const values = '[kwargs["any"], dict(kwargs).pop("other")]';
  expect(received("inherit_attrs = outside", "", values)).toEqual([null, null]);
});

test("a finalizer sees every rule but those of finalizers", () => {
  const bzl = `
def _impl(name, visibility, deps):
    native.library(name = name, srcs = native.existing_rules().keys(), deps = deps)
last = macro(implementation = _impl, finalizer = True, attrs = {"deps": attr.label_list()})
def wrapper(name, extra = []):
    last(name = name, deps = extra)
`;
  const build = `
load("//tools:m.bzl", "last", "wrapper")
last(name = "one")
library(name = "plain", srcs = existing_rules().keys())
wrapper(name = "two")
library(name = "below")
`;
  const { targets } = evaluate(build, bzl);
  const rows = targets.map(({ name, attributes, macroPackage, depsParameters }) => {
    return [name, attributes.srcs, macroPackage, depsParameters?.map(({ argument }) => argument)];
  });
  expect(rows).toEqual([
    ["one", ["plain", "below"], "tools", ["deps"]],
    ["plain", [], undefined, ["deps"]],
    ["two", ["plain", "below"], "tools", ["extra"]],
    ["below", undefined, undefined, ["deps"]],
  ]);
});
