import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, sandbox } from "../../cli/test/sandbox.ts";

const { EditError, openBuildFile } = await import(join(PROJECT, "dist/library.js"));

const BUILD = `load('//t:d.bzl', 'lib', other='x')

# About a.
lib(
  name='a',
  srcs=glob(['*.ts'], exclude=['skip.ts']) + ['made.ts'],
  env={'A': -1, 'B': [True, None]},
  deps=['//app:b'] + select({
    '//os:linux': [
      '//l',  # Why.
    ],
  }),
)

lib(name='b')
`;

function open() {
  const workspace = sandbox({ "app/BUILD": BUILD, "app/a.ts": "", "app/skip.ts": "" });
  const file = openBuildFile(join(workspace.root, "app"));
  return { workspace, file, a: file.rule("a"), b: file.rule("b") };
}

test("reads rules, values, loads and comments", () => {
  const { file, a } = open();
  expect(file).toMatchObject({ path: "app/BUILD", package: "app", changed: false });
  expect(file.rules({ kind: "l*", name: "?" }).map(({ label }) => label)).toEqual([
    "//app:a",
    "//app:b",
  ]);
  expect(file.loads()).toEqual([{ module: "//t:d.bzl", symbols: { lib: "lib", other: "x" } }]);
  expect(a.attributes()).toEqual(["name", "srcs", "env", "deps"]);
  expect(a.get("env")).toEqual({ A: -1, B: [true, null] });
  expect(a.get("srcs").source).toMatch(/^glob.*\]$/);
  expect(a.files("srcs")).toEqual(["made.ts", "a.ts"]);
  expect([a.items("deps"), a.items("deps", "//os:linux")]).toEqual([["//app:b", "//l"], ["//l"]]);
  expect([a.comment(), a.comment("deps", "//l"), a.comment("env")]).toEqual([
    "About a.",
    "Why.",
    undefined,
  ]);
});

test("edits in the style of the file, and a rule follows its call", () => {
  const { workspace, file, a, b } = open();
  file.addRule("test", { srcs: file.expression('glob(["t/*"])'), name: "t" }, { before: a });
  file.removeLoad("other");
  file.addLoad("//t:d.bzl", "test");
  a.kind = "native.filegroup";
  a.unset("env");
  a.set("srcs", []);
  a.add("deps", [":b"]);
  a.add("deps", ["//m"], "//os:linux");
  a.remove("deps", ["//l"]);
  a.setComment(null);
  a.setComment("Empty.", "srcs");
  expect([a.line, b.line]).toEqual([8, 16]);
  b.delete();
  expect(workspace.read("app/BUILD")).toBe(BUILD);
  expect([file.save(), file.save()]).toEqual([true, false]);
  expect(workspace.read("app/BUILD")).toBe(`load('//t:d.bzl', 'lib', 'test')

test(
  name='t',
  srcs=glob(['t/*']),
)

native.filegroup(
  name='a',
  srcs=[],  # Empty.
  deps=['//app:b'] + select({
    '//os:linux': ['//m'],
  }),
)
`);
});

test.each([
  ['    # keep\n    deps = ["//x"],\n', "    # keep\n    deps = [],\n"],
  ['    deps = ["//x"],  # keep\n', "    deps = [],  # keep\n"],
  [
    '    deps = [\n        "//x",\n        # Tail.\n    ],\n',
    "    deps = [\n        # Tail.\n    ],\n",
  ],
  ['    deps = [\n        # Above.\n        "//x",  # After.\n    ],\n', ""],
])("removing the last item of %j takes only its own comments", (before, after) => {
  const text = (deps) => `lib(\n    name = "a",\n    srcs = [],\n${deps})\n`;
  const file = openBuildFile(sandbox({ BUILD: text(before) }).root);
  file.rule("a").remove("deps", ["//x"]);
  expect(file.text).toBe(text(after));
});

test("text stays text", () => {
  const { file, b } = open();
  const hostile = "')\nfail('\\\0\r";
  b.set("doc", hostile);
  b.setComment("one\rfail()\nfail()");
  expect(b.get("doc")).toBe(hostile);
  expect(file.rules().map(({ kind }) => kind)).toEqual(["lib", "lib"]);
});

test.each([
  [({ a }) => a.set("a b", 1), /not a Starlark name/],
  [({ a }) => a.set("if", 1), /would break the file/],
  [({ a }) => a.set("load", 1), /keyword/],
  [({ a }) => a.set("größe", 1), /not a Starlark name/],
  [({ a }) => a.add("name", ["x"]), /not a list/],
  [({ a }) => a.add("tags", ["x"], ":linux"), /no select\(\) in tags/],
  [({ file }) => file.expression("f(load = 1)"), /keyword/],
  [({ file }) => file.addLoad(":x.bzl", "_own"), /private/],
  [({ a }) => a.set("x", undefined), /no form in Starlark/],
  [({ a }) => a.add("deps", "//x"), /array of strings/],
  [({ a }) => a.setComment("x", "gone"), /^app\/BUILD:4:1: this rule has no attribute gone/],
  [({ file }) => file.expression("1), b("), /not a Starlark expression/],
  [({ file }) => file.addRule("lib", { name: "b" }), /already a rule named "b"/],
  [({ workspace }) => openBuildFile(workspace.root), /neither a file nor a Bazel package/],
])("refuses %s, and changes nothing", (edit, message) => {
  const opened = open();
  expect(() => edit(opened)).toThrow(EditError);
  expect(() => edit(opened)).toThrow(message);
  expect(opened.file.text).toBe(BUILD);
});

test("does not save over a file that has changed on disk", () => {
  const { workspace, file, b } = open();
  b.delete();
  workspace.write({ "app/BUILD": "# Mine.\n" });
  expect(() => file.save()).toThrow(/changed since it was read/);
  expect(workspace.read("app/BUILD")).toBe("# Mine.\n");
});

test.each([
  ["a", "deps[0]", ["'//app:b'"]],
  ["[0]", "deps[//os:linux][*]", ["'//l'"]],
  ["%l?b", "name", ["'a'", "'b'"]],
  ["[-1]", "", ["lib(name='b')"]],
  ["%4", "srcs.exclude[-1]", ["'skip.ts'"]],
  ["all", "env[B][1]", ["None"]],
  ["*", "*s[5]", []],
  ["%load", "module", ["'//t:d.bzl'"]],
  ["%load", "symbols[1]", ["'x'"]],
])("the query %s %s", (rules, path, texts) => {
  expect(
    open()
      .file.query(rules, path)
      .map(({ text }) => text),
  ).toEqual(texts);
});

test("a directive outlives the comment, the attribute and the rule beside it", () => {
  const { root } = sandbox({
    BUILD: `# deplark:exclude one
lib(name = "a")

lib(
    name = "b",
    # deplark:exclude two
    data = ["x"],
)

# deplark:exclude three
lib(name = "c")
`,
  });
  const file = openBuildFile(root);
  file.rule("a").setComment("New.");
  file.rule("b").unset("data");
  file.rule("c").delete();
  expect(file.text.match(/#.*/g)).toEqual([
    "# deplark:exclude one",
    "# New.",
    "# deplark:exclude two",
    "# deplark:exclude three",
  ]);
});
