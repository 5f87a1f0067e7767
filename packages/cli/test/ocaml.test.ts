// Holds the OCaml analyzer against the compiler, ocamldep and findlib.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ocaml } from "@deplark/analyzer-ocaml";
import { describe, expect, test } from "vitest";
import { bazelIn, requireProgram } from "./programs.ts";
import { PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

const FIXTURES = join(PROJECT, "fixtures");
const rule = (name: string) =>
  `ocaml_module(name = "${name}", struct = "${name.toLowerCase()}.ml")\n`;

function sample() {
  const workspace = sandbox({ WORKSPACE: "" });
  cpSync(join(FIXTURES, "ocaml"), workspace.root, { recursive: true });
  return workspace;
}

test("the compiler fails under Bazel before the update, and builds a program after it", (context) => {
  requireProgram(context, "bazel", "bazel-bootstrap");
  requireProgram(context, "ocamlc", "ocaml-nox");
  const workspace = sample();
  const bazel = bazelIn(workspace.root);
  const before = bazel("build", "//...");
  expect(before.stderr).toMatch(/Error: Unbound module/);
  expect(before.status).toBe(1);

  const update = workspace.run();
  expect(update.status, update.output).toBe(0);
  expect(workspace.read("app/BUILD.bazel")).not.toContain("//util:Config");
  const after = bazel("build", "//...");
  expect(after.status, after.stderr).toBe(0);
  const { stdout, stderr } = spawnSync(join(workspace.root, "bazel-bin/app/app"));
  expect(`${stderr}${stdout}`).toBe("(0, 0) Log.info\n10");
});

test.for([
  ...["ocaml-syntax/tour.ml", "ocaml-syntax/tour.mli", "ocaml/app/main.ml", "ocaml/app/quiet.ml"],
  ...["ocaml/app/shadow.ml", "ocaml/geo/point.mli", "ocaml/util/bag.ml", "ocaml/util/text.ml"],
])("by itself, %s names the modules that ocamldep finds", async (name, context) => {
  requireProgram(context, "ocamldep", "ocaml-nox");
  const path = join(FIXTURES, name);
  const line = execFileSync("ocamldep", ["-modules", path], { encoding: "utf8" });
  await ocaml.load?.();
  const { imports, problems } = ocaml.read(path, readFileSync(path, "utf8"));
  expect(problems).toBeUndefined();
  const theirs = line.slice(path.length + 1).match(/\S+/g) ?? [];
  expect(imports.map(({ specifier }) => specifier).sort()).toEqual(theirs.sort());
});

test("a cached run sees that another file has changed what a name means", () => {
  const workspace = sample();
  workspace.run();
  expect(workspace.run(["--check"]).status).toBe(0);
  workspace.write({ "util/prelude.ml": "module Num = struct end\n" });
  expect(workspace.run(["--check"]).output).toMatch(/\+ \/\/util:Log +app\/quiet.ml:3/);
});

test("the grammars are loaded only where there is OCaml to read", () => {
  const home = temporaryDirectory();
  cpSync(join(PROJECT, "dist"), join(home, "dist"), { recursive: true });
  cpSync(join(PROJECT, "package.json"), join(home, "package.json"));
  symlinkSync(join(PROJECT, "node_modules"), join(home, "node_modules"));
  const workspace = sandbox({
    "BUILD.bazel": 'coq_sublibrary(name = "a", src = "A.v")\n',
    "A.v": "",
  });
  const grammar = join(home, "dist/tree-sitter-ocaml.wasm");
  rmSync(grammar);
  symlinkSync(join(home, "package.json"), grammar);
  const run = () => {
    return spawnSync(process.execPath, [join(home, "dist/deplark.js")], {
      cwd: workspace.root,
      env: workspace.env,
    });
  };
  expect(run().status).toBe(0);
  workspace.write({ "lib/BUILD.bazel": rule("A"), "lib/a.ml": "" });
  expect(run().status).not.toBe(0);
});

test("nesting beyond the limit is refused, and mere length is not", () => {
  const workspace = sandbox({
    "BUILD.bazel": ["Deep", "Long", "Text"].map(rule).join(""),
    "deep.ml": `${"module M = struct ".repeat(5000)}${"end ".repeat(5000)}`,
    "long.ml": `let x = ${"1 + ".repeat(20_000)} Text.x\n${"module M = Text\n".repeat(5000)}`,
    "text.ml": "",
  });
  const { status, output } = workspace.run();
  expect(output).toMatch(/deep.ml:1:\d+: error: modules nest deeper than the limit of 200/);
  expect(output).toMatch(/\+ \/\/:Text +long.ml:1/);
  expect(status).toBe(3);
});

describe("deplark findlib", () => {
  /** A switch in which `bignum` has two parts in one directory, and two packages have `Twin`. */
  function environment() {
    const { root } = sandbox({
      "bignum/META": 'archive(byte) = "zed.cma"\npackage "top" (archive(byte) = "zed_top.cma")\n',
      "bignum/zed.ml": "",
      "bignum/zed_top.ml": "",
      "bignum/quot.ml": "",
      "left/META": "",
      "left/twin.mli": "",
      "right/META": "",
      "right/twin.mli": "",
    });
    const script = `cd bignum && ocamlc -a -o zed.cma zed.ml quot.ml && ocamlc -a -o zed_top.cma zed_top.ml
      cd .. && ocamlc -c left/twin.mli right/twin.mli`;
    execFileSync("sh", ["-ec", script], { cwd: root });
    return { OCAMLPATH: root };
  }
  const FILES = {
    "deplark.json": '{\n  // Labels\n  "package_label": { "ocaml": "@opam//pkg:{package}" }\n}\n',
    "BUILD.bazel": rule("Main") + rule("Other"),
    "main.ml": "let x = Zed.one, Zed_top.x",
    "other.ml": "let x = Twin.x, Nowhere_at_all.x",
  };

  test("records what the sources lack, guesses nothing, and takes a choice", (context) => {
    requireProgram(context, "ocamlfind", "ocaml-findlib");
    const [workspace, env] = [sandbox(FILES), environment()];
    const dry = workspace.run(["findlib", "--dry-run"], { env });
    expect(dry.stdout).toMatch(/^\+.*"Zed": "bignum"/m);
    expect(dry.stdout).not.toContain("Quot");
    expect(dry.stderr).toContain("several packages have Twin: left, right");
    expect(dry.stderr).toContain("no installed package has Nowhere_at_all");
    expect(workspace.read("deplark.json")).toBe(FILES["deplark.json"]);

    expect(workspace.run(["findlib"], { env }).stdout).toContain("Recorded 2 modules");
    expect(workspace.run(["findlib", "right"], { env }).stdout).toContain("Recorded 1 module");
    expect(workspace.read("deplark.json")).toContain("// Labels");
    workspace.run();
    expect(workspace.read("BUILD.bazel").match(/(?<=@opam\/\/pkg:)[\w.]+/g)).toEqual([
      "bignum",
      "bignum.top",
      "right",
    ]);

    const misspelt = workspace.run(["findlib", "bignun"], { env });
    expect(misspelt.stderr).toMatch(/findlib has no package bignun.*bignum/);
    expect(misspelt.status).toBe(2);
  });

  test("says what to do without ocamlfind", () => {
    const { status, stderr } = sandbox(FILES).run(["findlib"], {
      env: { PATH: temporaryDirectory() },
    });
    expect(stderr).toContain("opam exec -- deplark findlib");
    expect(status).toBe(2);
  });
});
