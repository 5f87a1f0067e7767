// A script that loops, throws or returns nonsense gives a clear error and changes nothing.
import {
  copyFileSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sandbox, temporaryDirectory } from "./sandbox.ts";

/** Both languages have a change to make. */
const STALE = {
  "app/BUILD": 'sh_library(name = "app", srcs = ["app.sh"], deps = ["//old"])\n',
  "app/app.sh": "lib/lib.sh",
  "lib/BUILD": 'sh_library(name = "lib", srcs = ["lib.sh"])\n',
  "lib/lib.sh": "",
  "old/BUILD": 'sh_library(name = "old", srcs = ["old.sh"])\n',
  "old/old.sh": "",
  "js/BUILD": 'js_library(name = "a", srcs = ["a.js"])\njs_library(name = "b", srcs = ["b.js"])\n',
  "js/a.js": 'import "./b.js";\n',
  "js/b.js": "export {};\n",
};

const READ = "lambda file: [need(word) for word in file.text.split()]";
const language = (read = READ, more = "") =>
  `add_language("shell", [".sh"], {"sh_library": {}}, ${read}, ${more})\n`;
const SPIN = `def spin(_):
    for _ in range(100000):
        for _ in range(100000):
            pass
`;

test.each([
  [
    "a read that throws",
    `def inner(file):\n    return 1 // 0\n\n${language("lambda file: inner(file)")}`,
    /x\.star:2:12: error: .*by zero\n {2}Traceback.*\n {4}\S+:4:\d+: in lambda\n {4}\S+:2:12: in inner\n.*read function of shell, called for app\/app\.sh/,
  ],
  ["a read that fails", language('lambda file: fail("no")'), /error: fail: no/],
  ["a read without a result", language("lambda file: None"), /got NoneType, want a list of needs/],
  [
    "a forged need",
    language('lambda file: [struct(name = "a")]'),
    /x\.star:1:1: error: item 0 of the result of read: got struct, want need\(\)/,
  ],
  ["a bad provides", language(READ, "provides = lambda t: [1]"), /provides: got int, want string/],
  ["a bad resolve", language(READ, 'resolve = lambda i: "a"'), /resolve: got string, want a list/],
  ["a validator that loops", `${SPIN}add_validator("target", spin)`, /limit of 10000000 steps/],
  [
    "a pattern whose every match reads to the end",
    'x = regex.find_all("(a?){20}a*b|a", "a" * 50000)',
    /find_all: .*limit of 10000000 steps/,
  ],
  [
    "JSON that doubles",
    'def f():\n  x = "a" * 100000\n  for _ in range(60):\n    x = [x, x]\n  json.encode(x)\nf()',
    /json\.encode: .*limit/,
  ],
  [
    "a wrong field",
    'add_validator("dep", lambda dep: dep.sorce)',
    /dep has no field or method sorce; it has imports, is_new, source, target\n {2}Traceback/,
  ],
  ["a validator that answers False", 'add_validator("dep", lambda dep: False)', /call fail\(/],
  ["a change to a record", 'add_validator("target", lambda t: t.deps.clear())', /frozen list/],
  [
    "state kept between calls",
    'add_validator("dep", (lambda seen: lambda dep: seen.append(dep))([]))',
    /frozen list/,
  ],
  [
    "a wrong number of parameters",
    'add_validator("dep", lambda: None)',
    /x\.star:1:1: .*at most 0/,
  ],
])("%s stops the run", (_, script, message) => {
  const workspace = sandbox({ ...STALE, ".deplark/x.star": script });
  const before = workspace.snapshot();
  const { status, stderr } = workspace.run();
  expect(stderr).toMatch(message);
  expect(stderr.match(/: error: /g)).toHaveLength(1);
  expect(status).toBe(2);
  expect(workspace.snapshot()).toEqual(before);
});

test("every file that does not load is reported, and nothing is written", () => {
  const faults: [string | Buffer, string][] = [
    ["def (", "syntax error"],
    [Buffer.from("\ufeffx = 1\n", "utf16le"), "UTF-16"],
    ['open("x")', "name open is not defined"],
    ['add_validator("deps", len)', 'one of "dep", "target", "change"; did you mean "dep"?'],
    ['add_validator("dep", 1)', "function: got int, want function"],
    ['add_language("ts", [".a"], {"a": {}}, len)', "the name of a built-in language"],
    ['add_language("a b", [".a"], {"a": {}}, len)', "letters, digits and underscores"],
    ['add_language("a", ["sh"], {"a": {}}, len)', 'an ending such as ".sh"'],
    ['add_language("a", [".a"], {"a": {"src": "x"}}, len)', '"srcs", "deps", "exports", "leaf"'],
    [language() + language(), '"shell" was already added at'],
    ['add_language("b", [".b"], {"sh_library": {}}, len)', 'sh_library is a kind of "shell"'],
    ['load("../MODULE.bazel", "x")', "only .star files within .deplark/"],
    ['load("@other//:x.star", "x")', "only .star files within .deplark/"],
    ['load("gone.star", "x")', ".deplark/gone.star does not exist"],
    ['load("lib/a.star", "x")\nload("lib/a.star", "colour")', 'did you mean "color"?'],
    ['load("a_test.star", "x")', "only a test can load a test file"],
    ['load("26.star", "x")', "cycle: .deplark/26.star -> .deplark/26.star"],
  ];
  const scripts = faults.map(([script], index) => [`.deplark/${index + 10}.star`, script]);
  const workspace = sandbox({
    ...STALE,
    ...Object.fromEntries(scripts),
    ".deplark/lib/a.star": "x = 1\ncolor = 2\n",
  });
  const before = workspace.snapshot();
  const { status, stderr } = workspace.run();
  expect(stderr.split("\n").filter((line) => line.includes(": error: "))).toEqual(
    faults.map(([, message]) => expect.stringContaining(message)),
  );
  expect(status).toBe(2);
  expect(workspace.snapshot()).toEqual(before);
});

test("a read that loops is given up after one file, and leaves the cache sound", () => {
  const read = 'lambda file: print(file.path) or (spin(0) if file.text == "!" else [])';
  const workspace = sandbox({
    ...STALE,
    "app/app.sh": "!",
    ".deplark/x.star": SPIN + language(read),
  });
  const looped = workspace.run();
  expect(looped.stderr).toContain("limit of 10000000 steps");
  expect(looped.stderr.match(/print: .*/g)).toEqual(["print: app/app.sh"]);
  expect(looped.status).toBe(2);

  workspace.write({ "app/app.sh": "" });
  expect(workspace.run().status).toBe(0);
  expect(workspace.read("app/BUILD")).not.toContain("//old");
});

test("the cache serves an added language until any extension file changes", () => {
  const read = 'lambda file: print(file.path) or ([need(NAME)] if "app" in file.path else [])';
  const workspace = sandbox({
    ...STALE,
    ".deplark/x.star": `load("lib/name.star", "NAME")\n${language(read)}`,
    ".deplark/lib/name.star": 'NAME = "lib/lib.sh"\n',
  });
  expect(workspace.run().stderr).toContain("print: app/app.sh");
  expect(workspace.read("app/BUILD")).toContain('["//lib"]');
  expect(workspace.run().stderr).not.toContain("print:");

  workspace.write({ ".deplark/lib/name.star": 'NAME = "old/old.sh"\n' });
  workspace.run();
  expect(workspace.read("app/BUILD")).toContain('["//old"]');
  expect(workspace.run(["--check"]).status).toBe(0);
  workspace.write({ ".deplark/y.star": 'add_validator("dep", lambda dep: fail("no"))\n' });
  expect(workspace.run(["--check"]).status).toBe(3);
});

test("a script sees no file that a link brings in from outside", () => {
  const outside = join(temporaryDirectory(), "outside");
  writeFileSync(outside, "private");
  const show = 'add_validator("target", lambda t: print([file.text for file in t.srcs]))\n';
  const script = language("lambda file: print(file.text) or []") + show;
  const workspace = sandbox({ ...STALE, ".deplark/x.star": script });
  const source = join(workspace.root, "app/app.sh");
  rmSync(source);
  symlinkSync(outside, source);
  const linked = workspace.run();
  expect(linked.output).toMatch(/app\/app\.sh:1:1: error: .*leads outside the workspace/);
  expect(linked.output).not.toContain("private");
  expect(workspace.read("app/BUILD")).toContain("//old");

  rmSync(source);
  copyFileSync(outside, source);
  expect(workspace.run().status).toBe(0);

  symlinkSync(outside, join(workspace.root, ".deplark/y.star"));
  expect(workspace.run()).toMatchObject({ status: 2, stderr: expect.stringContaining("outside") });
});

test("a workspace without .deplark/ loads no code for extensions", () => {
  const workspace = sandbox(STALE);
  const loadsExtensions = () => {
    const coverage = temporaryDirectory();
    workspace.run(["--check"], { env: { NODE_V8_COVERAGE: coverage } });
    return readdirSync(coverage)
      .flatMap((name) => JSON.parse(readFileSync(join(coverage, name), "utf8")).result)
      .filter(({ url }) => url.endsWith("/dist/program.js"))
      .flatMap(({ functions }) => functions)
      .some(({ functionName, ranges }) => {
        return functionName.startsWith("packages/extensions/") && ranges[0].count > 0;
      });
  };
  expect(loadsExtensions()).toBe(false);
  workspace.write({ ".deplark/x.star": "" });
  expect(loadsExtensions()).toBe(true);
});
