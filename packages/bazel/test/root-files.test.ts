import { expect, test } from "vitest";
import { layoutOf } from "./workspace.ts";

test("MODULE.bazel is evaluated with its variables, comprehensions and includes", () => {
  const { root } = layoutOf({
    "MODULE.bazel": `
NAME = "shop"
module(name = NAME)
bazel_dep(name = "protobuf", version = "29." + "1", repo_name = "pb")
bazel_dep(name = "hidden", repo_name = None)
include("//deps:js.MODULE.bazel")
archive = use_repo_rule("@bazel_tools//tools/build_defs/repo:http.bzl", "http_archive")
archive(name = "zlib")
`,
    "deps/js.MODULE.bazel": `
[bazel_dep(name = "rules_" + each) for each in ["js"]]
npm = use_extension("@rules_js//npm:extensions.bzl", "npm", dev_dependency = True)
npm.translate(lock = "//:pnpm-lock.yaml")
use_repo(npm, "npm", tools = "npm_tools", *["more"])
`,
  });
  expect(root.ownNames).toEqual(["shop"]);
  expect(Object.fromEntries(root.bazelDeps)).toEqual({
    protobuf: { repository: "pb", version: "29.1" },
    rules_js: { repository: "rules_js", version: undefined },
  });
  expect([...root.usedRepositories]).toEqual(["npm", "more", "tools", "zlib"]);
  expect(root.tags).toEqual([
    {
      file: "@rules_js//npm:extensions.bzl",
      extension: "npm",
      name: "translate",
      attributes: { lock: "//:pnpm-lock.yaml" },
    },
  ]);
  expect(root.repositoryCalls).toEqual([{ kind: "http_archive", attributes: { name: "zlib" } }]);
  expect(root.isModuleRead).toBe(true);
});

test.each([
  'include("//:missing.MODULE.bazel")',
  'include("//:MODULE.bazel")',
  "x = 1 + []",
  "bazel_dep(name = UNDEFINED)",
])("%s leaves the module read in part", (statement) => {
  const { root } = layoutOf({
    "MODULE.bazel": `module(name = "shop")\n${statement}\nbazel_dep(name = "after")\n`,
  });
  expect(root).toMatchObject({ isModuleRead: false, ownNames: ["shop"], diagnostics: [] });
  expect([...root.bazelDeps.keys()]).toEqual(["after"]);
});

test("a syntax error is a diagnostic", () => {
  const { root } = layoutOf({ "MODULE.bazel": "module(", WORKSPACE: "workspace(" });
  expect(root.isModuleRead).toBe(false);
  expect(root.diagnostics.map(({ code }) => code)).toEqual(["syntax", "syntax"]);
});

test("WORKSPACE is followed into its macros, and a failure costs one statement", () => {
  const { root } = layoutOf({
    "BUILD.bazel": "",
    WORKSPACE: `
workspace(name = "shop")
load("@bazel_tools//tools/build_defs/repo:http.bzl", get = "http_archive")
load("@shop//:deps.bzl", "broken", "deps")
load("//:missing.bzl", "missing")
get(name = "first")
broken()
x = {}["key"]
deps()
`,
    "WORKSPACE.bzlmod": 'local_repository(name = "last")',
    "deps.bzl": `
load("@bazel_tools//tools/build_defs/repo:utils.bzl", "maybe")
own = repository_rule(implementation = None)
def broken():
    fail("no")
def deps():
    for name in ["first", "second"]:
        if not native.existing_rule(name):
            maybe(own, name = name)
`,
  });
  expect(root.repositoryCalls.map(({ kind, attributes }) => [kind, attributes.name])).toEqual([
    ["http_archive", "first"],
    ["own", "second"],
    ["local_repository", "last"],
  ]);
  expect(root).toMatchObject({ isModuleRead: true, ownNames: ["shop"], diagnostics: [] });
});

test("the patterns of ignore_directories may be computed", () => {
  const layout = layoutOf({ "REPO.bazel": 'OUT = ["**/out"]\nignore_directories(OUT + ["tmp"])' });
  expect(layout.root.ignoredPatterns).toEqual(["**/out", "tmp"]);
});
