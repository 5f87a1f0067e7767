import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { go, readBothWays } from "../../../tools/go-reader/compare.ts";
import { isStandard } from "../../analyzer-go/src/standard-library.ts";
import { buildifier, requireProgram } from "./programs.ts";
import { type Files, PROJECT, sandbox } from "./sandbox.ts";

const library = (name: string, source = ""): Files => ({
  [`${name}/BUILD.bazel`]: `go_library(
    name = "${name}",
    srcs = ["${name}.go"],
    importpath = "example.com/shop/${name}",
    visibility = ["//visibility:public"],
)
`,
  [`${name}/${name}.go`]: `package ${name}\n${source}`,
});

/** `//cart` lacks its dep on `//tax`. */
const STALE: Files = { ...library("tax"), ...library("cart", 'import "example.com/shop/tax"\n') };

describe("against Go's own toolchain", () => {
  test("imports and platforms are those of go/parser and go/build", (context) => {
    requireProgram(context, "go", "golang-go");
    const directory = join(PROJECT, "fixtures/go-headers");
    const readings = readBothWays(readdirSync(directory).map((name) => join(directory, name)));
    for (const { path, ours, theirs } of readings) expect(ours, path).toBe(theirs);
    for (const { path, theirs } of readings) {
      expect(theirs === "error", path).toBe(/\/bad[^/]*$/.test(path));
    }
  }, 180_000);

  test("every package of the standard library is known", (context) => {
    requireProgram(context, "go", "golang-go");
    const names = go(["list", "std"]).filter((name) => !/(^|\/)(internal|vendor)(\/|$)/.test(name));
    expect(names).toContain("net/http");
    expect(names.filter((name) => !isStandard(name))).toEqual([]);
  });
});

test("buildifier leaves the selects and the new rules of the cases as they are", () => {
  for (const name of ["go-platforms", "go-generate-new", "go-generate-cgo"]) {
    const text = readFileSync(join(PROJECT, `fixtures/cases/${name}.txt`), "utf8");
    const wanted = text.split(/^(?=-- )/m).filter((section) => section.startsWith("-- want "));
    expect(wanted).not.toEqual([]);
    for (const body of wanted.map((section) => section.replace(/.*\n/, ""))) {
      expect(buildifier(body)).toBe(body);
    }
  }
});

test("imports below a long comment are read, with and without the cache", () => {
  const comment = "// Zwölf Boxkämpfer jagen Viktor über den Deich.\n".repeat(200);
  const body = `func f() {}\n${comment}`;
  const { run, write } = sandbox({
    ...library("tax"),
    ...library("cart", `import "fmt"\n${comment}import "example.com/shop/tax"\n${body}`),
  });
  for (const flags of [["--no-cache"], []]) {
    expect(run(["--lang=go", "--diff", ...flags]).stdout).toContain('+    deps = ["//tax"],');
  }
  write({ "cart/cart.go": `package cart\nimport "fmt"\n${body}` });
  expect(run(["--lang=go", "--check"]).status).toBe(0);
  write({ "cart/cart.go": `package cart\nimport "example.com/shop/tax"\n${body}` });
  expect(run(["--lang=go", "--check"]).status).toBe(1);
});

test("--json gives the keys of a dep that only some platforms need", () => {
  const { run } = sandbox({
    ...STALE,
    "cart/cart.go": '//go:build js\n\npackage cart\nimport "example.com/shop/tax"\n',
  });
  const { files } = JSON.parse(run(["--lang=go", "--json"]).stdout);
  expect(files[0].rules[0].added).toMatchObject([
    { label: "//tax", conditions: ["@io_bazel_rules_go//go/platform:js"] },
  ]);
});

describe("Go is off until it is named", () => {
  const root = (text: string): Files => ({ "BUILD.bazel": `${text}\n` });
  const ways: [way: string, isOn: boolean, files: Files, args?: string[], env?: object][] = [
    ["--lang all", true, {}, ["--lang=all"]],
    ["deplark.json", true, { "deplark.json": '{ "enable": { "go": true } }' }],
    ["a variable", true, {}, [], { DEPLARK_ENABLE: "go true" }],
    ["a deplark directive of Go", true, root("# deplark:go_prefix example.com/shop")],
    ["one of Gazelle's flags for Go", true, {}, ["-build_tags", "a,b"]],
    ["enable false", false, root("# deplark:enable go false")],
    ["gazelle:enable", false, root("# gazelle:enable go true\n# gazelle:prefix example.com/shop")],
    ["--generate", false, { "new/new.go": "package new\n" }, ["--generate"]],
    ["a variable with Gazelle's word", false, {}, [], { DEPLARK_PREFIX: "/opt" }],
  ];
  test.for(ways)("%s: %s", ([, isOn, files, args = [], env]) => {
    const { run } = sandbox({ ...STALE, "go.mod": "module example.com/shop\n", ...files });
    expect(run(["--check", ...args], { env }).status).toBe(isOn ? 1 : 0);
  });

  test("config shows Gazelle's directives for Go only while Go is on", () => {
    const { run } = sandbox(root("# gazelle:prefix example.com/shop\n# gazelle:resolve go a //b"));
    expect(run(["config"]).stdout).not.toMatch(/\bgo/);
    expect(run(["config", "--lang=go"]).stdout).toMatch(/go_prefix example.*\n[^]*resolve go a/);
  });
});

describe("init", () => {
  const ownBinary = (languages: string): string => `load("@gazelle//:def.bzl", "DEFAULT_LANGUAGES")
gazelle(name = "gazelle", gazelle = ":binary")
gazelle_binary(name = "binary", languages = ${languages})
`;

  test.for([
    ["no gazelle rule", ""],
    ["a Gazelle without Go", ownBinary('["@gazelle//language/proto"]')],
  ])("turns Go on with %s", ([, build = ""]) => {
    const { run, read } = sandbox({ ...STALE, "BUILD.bazel": build });
    run(["init"]);
    expect(JSON.parse(read("deplark.json")).enable).toEqual({ go: true });
    expect(run(["--check"]).status).toBe(1);
  });

  test.for([
    ["the default binary", 'gazelle(name = "gazelle")\n'],
    ["a binary that lists Go", ownBinary('["@gazelle//language/go"]')],
    ["DEFAULT_LANGUAGES", ownBinary('DEFAULT_LANGUAGES + ["//tools:extension"]')],
  ])("leaves Go to a gazelle rule with %s, and says so", ([, build = ""]) => {
    const { run } = sandbox({ ...STALE, "BUILD.bazel": build });
    expect(run(["init"]).output).toContain("go stays off, since //:gazelle already updates");
    expect(run(["--check"]).status).toBe(0);
  });

  test("leaves Go off where the settings turn it off", () => {
    const { run } = sandbox({ ...STALE, "deplark.json": '{ "enable": { "go": false } }' });
    run(["init"]);
    expect(run(["--check"]).status).toBe(0);
  });
});
