// Files as other systems save them: in other encodings, and with other line ends.
import { expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";

const withMark = (text: string) => Buffer.from(`\ufeff${text}`);
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const unmarked = (text: string) => Buffer.from(text, "utf16le").swap16();
const cr = (text: string) => Buffer.from(text.replaceAll("\n", "\r"));

const IGNORE = "old\nother\n";
const RC = "build --deleted_packages=old\nbuild --jobs=2\n";

test.each([
  [".bazelignore", "in UTF-16", utf16(IGNORE), /^\.bazelignore:1:1: warning: .* it is UTF-16/],
  [".bazelignore", "in unmarked UTF-16", unmarked(IGNORE), /warning: .* it is UTF-16/],
  [".bazelignore", "with a mark", withMark(IGNORE), /warning: .* a byte-order mark precedes/],
  [".bazelignore", "with a marked comment", withMark(`# Old.\n${IGNORE}`), /^Checked/],
  [".bazelignore", "with CR", cr(IGNORE), /^Checked/],
  [".bazelignore", "with a NUL", `${IGNORE}\0\n`, /warning: .* NUL bytes/],
  [".bazelrc", "in UTF-16", utf16(RC), /^\.bazelrc:1:1: warning: .* it is UTF-16/],
  [".bazelrc", "with CR", cr(`# Old.\n${RC}`), /warning: .* the lines end in CR/],
])("a %s %s is applied, with a warning if Bazel misreads it", (path, _, content, says) => {
  const { status, stderr } = sandbox({ [path]: content, "old/BUILD": "broken(" }).run();
  expect(stderr).toMatch(says);
  expect(status).toBe(0);
});

test.each([
  ["BUILD", '# Files.\nfilegroup(name = "a")\n'],
  ["BUILD", 'filegroup(name = "a")\nfilegroup(name = "b")\n'],
  ["MODULE.bazel", '# Ours.\nmodule(name = "a")\n'],
])("%s with CR is refused, and the message names the cause", (path, text) => {
  const { status, stderr } = sandbox({ [path]: cr(text) }).run();
  expect(stderr).toContain(`${path}:1:1: error: syntax error: the lines end in CR`);
  expect(status).toBe(3);
});

const PROTO = '// Ours.\nimport "google/protobuf/any.proto";\n';
const protoLibrary = (deps: string) =>
  `proto_library(name = "a", srcs = ["a.proto"], deps = [${deps}])\n`;
const ANY = '"@com_google_protobuf//:any_proto"';

test("an import that CR hides from protoc gets its dep, and a warning", () => {
  const workspace = sandbox({ BUILD: protoLibrary(""), "a.proto": cr(PROTO) });
  const { status, stderr } = workspace.run();
  expect(stderr).toContain("a.proto:2:8: warning: protoc takes this import for part of a comment");
  expect([status, workspace.read("BUILD")]).toEqual([0, protoLibrary(ANY)]);
});

test.each([
  ["a stray CR in a comment", `// One\rtwo.\n${PROTO}`],
  ["unmarked UTF-16", unmarked(PROTO)],
])("a .proto with %s keeps its dep", (_, content) => {
  const { status, stderr } = sandbox({ BUILD: protoLibrary(ANY), "a.proto": content }).run([
    "--check",
  ]);
  expect([status, stderr]).toEqual([0, "Checked 1 rule.\n"]);
});

test("imports of sources with CR are found on their lines", () => {
  const { stdout } = sandbox({
    BUILD: `ts_project(name = "a", srcs = ["a.ts"])
ts_project(name = "b", srcs = ["b.ts"])
ocaml_module(name = "C", struct = "c.ml")
ocaml_module(name = "D", struct = "d.ml")
coq_sublibrary(name = "E", src = "E.v")
coq_sublibrary(name = "F", src = "F.v")
`,
    "a.ts": cr('// One.\nimport "./b";\n'),
    "c.ml": cr("(* One. *)\nlet x = D.x\n"),
    "E.v": cr("(* One. *)\nRequire Import F.\n"),
    "b.ts": "",
    "d.ml": "let x = 1\n",
    "F.v": "",
  }).run();
  expect(stdout.match(/\S+(?= imports)/g)?.sort()).toEqual(["E.v:2", "a.ts:2", "c.ml:2"]);
});

const RULE = 'thing(name = "a")\n';

test.each([
  ["a mark", withMark],
  ["UTF-16", utf16],
  ["CR", cr],
])("edit reads commands and tables with %s", (_, save) => {
  const workspace = sandbox({
    BUILD: RULE,
    commands: save("# Sizes.\nset size é|//:a\n"),
    tables: save('{\n"IsListArg": {"size": true}}\n'),
  });
  expect(workspace.run(["edit", "-f", "commands", "-tables", "tables"]).status).toBe(0);
  expect(workspace.read("BUILD")).toContain('size = ["é"]');
});

test("edit refuses a command file with NUL bytes, and writes nothing", () => {
  const workspace = sandbox({ BUILD: RULE, commands: "delete|//:a\ndelete|//\0\n" });
  const { status, stderr } = workspace.run(["edit", "-f", "commands"]);
  expect(stderr).toMatch(/cannot read commands: it has NUL bytes/);
  expect([status, workspace.read("BUILD")]).toEqual([1, RULE]);
});

test("rename_target finds the label in a script saved as UTF-16", () => {
  const workspace = sandbox({ "app/BUILD": RULE, "run.sh": utf16("bazel run //app:a\n") });
  const { stderr } = workspace.run(["edit", "rename_target b", "//app:a"]);
  expect(stderr).toMatch(/run\.sh:1:\d+: warning/);
});
