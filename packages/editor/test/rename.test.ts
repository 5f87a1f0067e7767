import { expect, test } from "vitest";
import { sandbox } from "../../cli/test/sandbox.ts";

const FILES = {
  "lib/BUILD": `load(":m.bzl", "m")

m(name = "a")
[cc_library(name = each) for each in ["looped"]]
cc_library(name = "b_test", srcs = ["f.c"])
genrule(name = "g", outs = ["made.h"])
`,
  "lib/m.bzl": `def m(name):
    native.cc_library(name = name)
    native.cc_test(name = name + "_test")
`,
  "lib/f.c": "",
  "lib/sub/BUILD": "",
  "lib/other.BUILD": 'cc_library(name = "a")\n',
  "odd/BUILD": 'cc_library(name = "a")\nfail("no")\n',
};

test.each([
  ["f.c", "//lib:a", "would hide the file lib/f.c"],
  ["looped", "//lib:a", "target 'looped' already exists"],
  ["made.h", "//lib:a", "target 'made.h' already exists"],
  ["b", "//lib:a", "b_test"],
  ["sub/x", "//lib:a", "lies in the package //lib/sub"],
  ["x", "lib/other.BUILD:a", "only a rule of a package's BUILD file"],
  ["x", "//odd:a", "cannot tell which targets there are"],
])("rename_target %s on %s is refused, even with -k", (name, target, reason) => {
  const { run, snapshot } = sandbox(FILES);
  const before = snapshot();
  const { status, stderr } = run(["edit", "-k", `rename_target ${name}`, target]);
  expect([status, stderr, snapshot()]).toEqual([2, expect.stringContaining(reason), before]);
});
