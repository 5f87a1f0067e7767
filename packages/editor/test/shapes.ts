// Packages that each have a rule `x`, with its attributes in every shape that a command may meet.
const rule = (attributes: string, around = "RULE") =>
  around.replace("RULE", () => `cc_library(name = "x",\n${attributes})`) + "\n";

export const SHAPES: Record<string, string> = {
  "bare/BUILD": 'cc_library(name = "x")\n\ncc_library(name = "y", srcs = ["y.cc"])\n',
  "one/BUILD.bazel": rule('deps = ["//a"], copts = ["-O2"], env = {"A": "1"}, size = "small"'),
  "empty/BUILD": rule("deps = [], srcs = [], env = {}"),
  "many/BUILD": rule(
    `deps = [":own", "//a", "//b:c", "@far//d"], data = ["//a"], copts = ["-W", "-D A", "-g"],
     args = ["z", "a"], env = {"A": "1", "B": "//many:two", "C:D": "3"}, testonly = True,
     deprecation = "Use \\"y\\" now", shard_count = 4, actual = ":own",
     groups = {"g": ["b", "d"]}`,
    `# Licence.

load("//tools:defs.bzl", "a", "unused")
load("//tools:more.bzl", b = "c")

package(default_visibility = ["//visibility:public"])

RULE

a(name = "y", srcs = glob(["b.cc", "a.cc"]) + [b], visibility = ["//visibility:public"])

exports_files(["b.txt", "a.txt"])

# The end.`,
  ),
  "comments/BUILD": rule(
    `# Above srcs.
     srcs = ["x.cc"],  # After srcs.
     deps = [
       ":own",  # After own.
       # Above a.
       "//a",
       "//z",
     ]`,
    '# Above x.\nRULE  # After x.\n# Below x.\n\ncc_test(name = "y", testonly = 1, srcs = [\n"y.cc",  # Why.\n])',
  ),
  "select/BUILD": rule(
    `deps = ["//b:c"] + select({"//os:linux": ["//a", "//e"], "//conditions:default": ["//e", "//f"]}),
     data = select({"//os:linux": ["//a"], "//conditions:default": []})`,
  ),
  "sums/BUILD": rule(
    'srcs = glob(["*.cc"]), deps = COMMON + ["//a"] + ["//q"], data = ["//a"] + ["//b:c"] + COMMON',
    'COMMON = ["//a"]\n\nCOMMON.append("//b")\n\nCOMMON.extend(["//c"])\n\nRULE',
  ),
  "variable/BUILD": rule(
    "deps = COMMON",
    'COMMON = ["//a"]\n\nRULE\n\n[y(name = n) for n in "ab"]',
  ),
  "legacy/BUILD": rule(
    'deps = ["//legacy:own"], linkopts = ["-la -lb"], defines = [varref("X")], testonly = 0',
    `licenses(["notice"])  # Why.

RULE

package(features = ["a"])

genrule(name = "y", srcs = ["in.txt"], deps = [":tool"], cmd = "tool in.txt $(location :tool)",
  visibility = ["//visibility:private"])`,
  ),
  "MODULE.bazel": `module(name = "m")

bazel_dep(name = "gazelle", version = "1")

go = use_extension("@gazelle//:ext.bzl", "go")
go.from_file(go_mod = "//:go.mod")
use_repo(go, "b", "d", alias = "e")

dev = use_extension("@gazelle//:ext.bzl", "go", dev_dependency = True)
dev.from_file(go_mod = "//:dev.mod")

alone = use_extension("@gazelle//:ext.bzl", "go", isolate = True)
use_repo(alone, "a")
`,
  "anonymous/macro/BUILD.txt": 'macro(srcs = ["a"])\n',
  "tables.json": '{ "IsListArg": { "things": true, "copts": false } }',
  "commands.txt": `# A comment.
new cc_test z|//bare:__pkg__
add deps :x|set size large|//bare:z
add tags a\\|b|*
`,
};
