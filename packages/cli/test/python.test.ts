import { expect, test } from "vitest";
import { bazelIn, offline, requireProgram } from "./programs.ts";
import { sandbox } from "./sandbox.ts";

/** Rules under which a test can import only its own sources and those of its deps. */
const RULES = `
def _runfiles(ctx):
    files = ctx.runfiles(ctx.files.srcs)
    for dep in ctx.attr.deps:
        files = files.merge(dep[DefaultInfo].default_runfiles)
    return files

def _library(ctx):
    return [DefaultInfo(runfiles = _runfiles(ctx))]

def _test(ctx):
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    module = ctx.files.srcs[0].short_path[:-len(".py")].replace("/", ".")
    ctx.actions.write(script, "#!/bin/sh\\nexec python3 -B -S -m " + module, is_executable = True)
    return [DefaultInfo(executable = script, runfiles = _runfiles(ctx))]

_ATTRS = {
    "srcs": attr.label_list(allow_files = True),
    "deps": attr.label_list(),
    "pyi_deps": attr.label_list(),
}
py_library = rule(_library, attrs = _ATTRS)
py_test = rule(_test, attrs = _ATTRS, test = True)
`;

const HEAD = `load("//tools:python.bzl", "py_library", "py_test")
package(default_visibility = ["//visibility:public"])
`;

test("under Bazel, a test fails before the update and passes after it", (context) => {
  requireProgram(context, "bazel", "bazel-bootstrap");
  requireProgram(context, "python3");
  const workspace = sandbox({
    WORKSPACE: "",
    "tools/BUILD": "",
    "tools/python.bzl": RULES,
    "core/BUILD": `${HEAD}
py_library(name = "money", srcs = ["money.py"])
py_library(name = "old", srcs = ["old.py"])
py_library(name = "tax", srcs = ["tax.py"])
`,
    "core/money.py": "CENTS = 100\n",
    "core/old.py": "CENTS = 1\n",
    "core/tax.py": "from . import money\n\nRATE = money.CENTS // 5\n",
    "cart/BUILD": `${HEAD}
py_library(name = "cart", srcs = ["cart.py"], pyi_deps = ["//core:tax"], deps = ["//core:old"])
py_test(name = "cart_test", srcs = ["cart_test.py"], deps = [":cart"])
`,
    "cart/cart.py": "from core.tax import RATE\n",
    "cart/cart_test.py": "from cart import cart\n\nassert cart.RATE == 20\n",
  });
  const bazel = bazelIn(workspace.root);
  const flags = [offline(), "--test_output=errors", "--test_env=PATH", "--symlink_prefix=/"];

  const before = bazel("test", ...flags, "//cart:cart_test");
  expect(before.stdout, before.stderr).toContain("No module named 'core.tax'");
  expect(workspace.run(["--lang", "python"]).status).toBe(0);
  expect(workspace.read("cart/BUILD")).toContain('["cart.py"], deps = ["//core:tax"])');
  const after = bazel("test", ...flags, "//cart:cart_test");
  expect(after.status, after.stdout + after.stderr).toBe(0);
});

test("a change to the lock file or to another rule's source is not hidden by the cache", () => {
  const workspace = sandbox({
    "MODULE.bazel": `pip = use_extension("@rules_python//python/extensions:pip.bzl", "pip")
pip.parse(hub_name = "pypi", requirements_lock = "//:lock.txt")
use_repo(pip, "pypi")
`,
    "lock.txt": "ujson==5\n",
    BUILD: `# deplark:enable python true
py_library(name = "lib", srcs = ["lib.py"])
py_binary(name = "app", srcs = ["app.py"], deps = [":lib", "@pypi//ujson"])
`,
    "lib.py": "try:\n    import ujson\nexcept ImportError:\n    pass\n",
    "app.py": "import lib\n",
  });
  expect(workspace.run(["--check"]).status).toBe(0);
  workspace.write({ "lib.py": "import rich\n" });
  expect(workspace.run(["--check"]).output).toContain('cannot resolve "rich"');
  workspace.write({ "lock.txt": "rich==13\nujson==5\n" });
  expect(workspace.run().output).toMatch(/\+ @pypi\/\/rich[^]*- @pypi\/\/ujson/);
});
