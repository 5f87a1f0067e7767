import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BUILD_FILE_NAMES, diskTree, Layout } from "../src/index.ts";
import { evaluate, evaluateIn, type Files, layoutOf, writeWorkspace } from "./workspace.ts";

const UNKNOWN = { kind: "unknown" };
const MODULES = ["collections", "dicts", "partial", "paths", "selects", "sets", "structs", "types"];
const LOADS = [
  'load("@acme//:defs.bzl", "X")',
  'load("@bazel_lib//lib:utils.bzl", "to_label", "utils")',
  ...MODULES.map((name) => `load("@bazel_skylib//lib:${name}.bzl", "${name}")`),
].join("\n");

function valueOf(expression: string, before = "", files: Files = {}) {
  const pkg = evaluate(`${LOADS}\n${before}\nprobe(name = "p", value = ${expression})`, "", files);
  expect(pkg.diagnostics).toEqual([]);
  return pkg.targets.at(-1)?.attributes.value;
}

test.each([
  ['[paths.basename(p) for p in ["a/b.c", "a/", "b"]]', ["b.c", "", "b"]],
  ['[paths.dirname(p) for p in ["a//b", "/a", "a", "a/"]]', ["a", "/", "", "a"]],
  [
    '[paths.join("a", "b/", "c"), paths.join("a", "/b"), paths.join("", "a")]',
    ["a/b/c", "/b", "a"],
  ],
  [
    '[paths.normalize(p) for p in ["", "a/./b/../", "../a", "///..", "//a"]]',
    [".", "a", "../a", "/", "//a"],
  ],
  ['[paths.relativize("a/b/c", s) for s in ["a/", "", "a/b/c"]]', ["b/c", "a/b/c", ""]],
  [
    '[paths.split_extension(p) for p in ["a.b/c.d.e", ".rc"]]',
    [
      ["a.b/c.d", ".e"],
      [".rc", ""],
    ],
  ],
  ['[paths.starts_with("ab/c", s) for s in ["ab", "a", ""]]', [true, false, true]],
  ['[paths.is_absolute("/a"), paths.is_normalized("a/./b")]', [true, false]],
  ['paths.join("a", X)', UNKNOWN],
  ['paths.added_later("a")', UNKNOWN],
  [
    'dicts.add({"a": 1}, {"a": 2}, b = X).items()',
    [
      ["a", 2],
      ["b", UNKNOWN],
    ],
  ],
  ["[dicts.omit({1: 1, 2: 2}, [1]).keys(), dicts.pick({1: 1, 2: 2}, [3, 1]).keys()]", [[2], [1]]],
  ["dicts.add({}, X)", UNKNOWN],
  [
    "[types.is_list([X]), types.is_string(1), types.is_set(sets.make()), types.is_none(X)]",
    [true, false, true, UNKNOWN],
  ],
  ["selects.with_or_dict({(1, 2): 0, 3: 0}).keys()", [1, 2, 3]],
  [
    "sets.to_list(sets.difference(sets.union(sets.make([1, 2]), sets.make([3])), sets.make([2])))",
    [1, 3],
  ],
  ["sets.length(sets.remove(sets.insert(sets.make([1, 1]), 2), 1))", 1],
  ["sets.contains(sets.make([X]), 1)", UNKNOWN],
  ['collections.uniq(["a", X, "a", "b"])', ["a", UNKNOWN, "b"]],
  [
    'collections.before_each("-I", ["a"]) + collections.after_each(",", ["b"])',
    ["-I", "a", "b", ","],
  ],
  ["structs.to_dict(struct(a = 1)).items()", [["a", 1]]],
  ["partial.call(partial.make(sorted, [1, 2], reverse = False), reverse = True)", [2, 1]],
  [
    '[to_label("x").package, utils.propagate_common_rule_attributes({"tags": 1, "srcs": 2}).keys()]',
    ["a", ["tags"]],
  ],
  ['sorted([Label("//a/b:a"), Label("//a:z"), Label("//a:b")])', ["//a:b", "//a:z", "//a/b:a"]],
  ['"%s" % Label(":x")', "@@//a:x"],
  ['cast(tuple[str, ...], ["a"])', ["a"]],
])("%s is %j", (expression, value) => {
  expect(valueOf(expression)).toEqual(value);
});

test("without Bzlmod, a label has one at sign", () => {
  expect(valueOf('str(Label(":x"))', "", { ".bazelrc": "common --noenable_bzlmod" })).toBe(
    "@//a:x",
  );
});

test("a file may have a function named cast", () => {
  expect(valueOf("cast(1, 2)", "cast = lambda a, b: a")).toBe(1);
});

test("skylib is known by where WORKSPACE fetches it from, and only then", () => {
  const files = {
    WORKSPACE: 'http_archive(name = "std", urls = ["https://example.com/bazel-skylib-1.7.tar.gz"])',
  };
  const loads =
    'load("@std//lib:paths.bzl", a = "paths")\nload("@other//lib:paths.bzl", b = "paths")';
  expect(valueOf('[a.basename("x/y"), b.basename("x/y")]', loads, files)).toEqual(["y", UNKNOWN]);
});

test("existing_rule has unset attributes, and spells labels as Bazel does", () => {
  const rules = 'library(name = "r", deps = ["u", "//a:v", "//b"])\npackage_group(name = "g")';
  const keys = '["deps", "srcs", "tags", "testonly", "kind", "other"]';
  expect(valueOf(`[existing_rule("r")[key] for key in ${keys}]`, rules)).toEqual([
    [":u", ":v", "//b:b"],
    [],
    [],
    false,
    "library",
    UNKNOWN,
  ]);
  expect(valueOf("existing_rules().keys()", rules)).toEqual(["r"]);
});

test("package() overrides only the defaults of repo() that it names", () => {
  const files = { "REPO.bazel": 'repo(default_visibility = [":g"], default_testonly = True)' };
  expect(evaluate("package(default_testonly = False)", "", files).defaults).toEqual({
    default_visibility: ["//:g"],
    default_testonly: false,
  });
});

test("deleted packages come from the lines that a plain build reads", () => {
  const { root } = layoutOf({
    ".bazelrc": `
common --deleted_packages=a,//b # --deleted_packages=comment
build --deleted_packages \\
  "c d" --config=on
build:on --deleted_packages=e --config=on
build:off --deleted_packages=off
query --deleted_packages=query
try-import %workspace%/missing.rc
import %workspace%/more.rc
import /etc/outside.rc
`,
    "more.rc": "always --deleted_packages=f\nimport .bazelrc",
  });
  expect([...root.deletedPackages].sort()).toEqual(["a", "b", "c d", "e", "f"]);
});

test("a glob enters a node_modules that is checked in, but none that is installed", () => {
  const root = writeWorkspace({
    "a/BUILD": 'library(name = "a", srcs = glob(["**/*.ts"]))',
    "a/fixture/node_modules/x/kept.ts": "",
    "a/npm/node_modules/.package-lock.json": "",
    "a/npm/node_modules/x/installed.ts": "",
  });
  mkdirSync(join(root, "a/node_modules/@scope"), { recursive: true });
  symlinkSync("../..", join(root, "a/node_modules/@scope/loop"));
  const pkg = evaluateIn(new Layout(diskTree(root), () => BUILD_FILE_NAMES), "a");
  expect(pkg.targets[0]?.attributes.srcs).toEqual(["fixture/node_modules/x/kept.ts"]);
});
