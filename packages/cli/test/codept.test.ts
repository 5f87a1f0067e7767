// The codept bridge, against recorded runs of commit 1700ecd, and the program where there is one.
import { chmodSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { parseCase } from "./case-file.ts";
import { requireProgram } from "./programs.ts";
import { type Files, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

const CODEPT = ["--set", "ocaml_reader codept"];
const CRASHING = `module type H = sig module S : sig type t end end
module F (X : Set.OrderedType) : H with module S := Set.Make(X)
val log : Log.t\n`;
const CRASHING_RULE = {
  "odd/BUILD.bazel": 'ocaml_signature(name = "Subst", src = "subst.mli")\n',
  "odd/subst.mli": CRASHING,
};

type Sandbox = ReturnType<typeof sandbox>;

/** deplark gives codept copies under other names, so each source says in its last line which it is. */
function marked(workspace: Sandbox): Sandbox {
  for (const [path, text] of Object.entries(workspace.snapshot())) {
    if (/\.mli?$/.test(path)) workspace.write({ [path]: `${text}\n(* is ${path} *)` });
  }
  return workspace;
}

function sample(more: Files = {}): Sandbox {
  const workspace = sandbox({ WORKSPACE: "", ...more });
  cpSync(join(PROJECT, "fixtures/ocaml"), workspace.root, { recursive: true });
  return marked(workspace);
}

/** Options for a run that finds nothing on its PATH but this script. */
function withProgram(script: string) {
  const directory = temporaryDirectory();
  writeFileSync(join(directory, "codept"), `#!${process.execPath}\n${script}`);
  chmodSync(join(directory, "codept"), 0o755);
  return { env: { PATH: directory, TMPDIR: temporaryDirectory() } };
}

/** Plays a recorded run back, or the one of `instead` whose source is among the files. */
function replaying(usual: string, instead: Record<string, string> = {}) {
  return withProgram(`
    const read = (path) => require("fs").readFileSync(path, "utf8");
    const files = read(process.argv.at(-1)).match(/^[^:\\n]+/gm);
    const copies = new Map(files.map((file) => [/ is (\\S+) \\*\\)$/.exec(read(file))?.[1], file]));
    const [, run = "${usual}"] = ${JSON.stringify(Object.entries(instead))}.find(([path]) => copies.has(path)) ?? [];
    const part = (name) => read(${JSON.stringify(join(PROJECT, "fixtures/codept-runs"))} + "/" + run + "/" + name)
      .replace(/\\x1b\\[\\d+m|([\\w/]+\\.mli?)/g, (all, path) => (path && copies.get(path)) ?? all);
    process.stdout.write(part("stdout"));
    process.stderr.write(part("stderr"));
    process.exitCode = Number(part("exit"));`);
}

/** The changes of a plan, as `rule +dep` and `rule -dep`, and its diagnostics. */
function plan(workspace: Sandbox, args: string[] = [], options = {}) {
  const { stdout, status } = workspace.run(["--check", "--json", ...args], options);
  const { files, diagnostics } = JSON.parse(stdout);
  const changes: string[] = [];
  for (const { rules } of files) {
    for (const { label, added, removed } of rules) {
      for (const each of added) changes.push(`${label} +${each.label}`);
      for (const each of removed) changes.push(`${label} -${each.label}`);
    }
  }
  const said: string[] = [];
  for (const { severity, location, message } of diagnostics) {
    said.push(`${location.file}: ${severity}: ${message}`);
  }
  return { changes, said, status };
}

function modules(sources: Record<string, string>): Sandbox {
  const rules = Object.keys(sources).map(
    (path) => `ocaml_module(name = "${path}_", struct = "${path}")\n`,
  );
  return marked(sandbox({ ...sources, "BUILD.bazel": rules.join("") }));
}

const REMOVAL = "//app:Shadow -//util:Config";
const CYCLE = {
  "leaf.ml": "",
  "ping.ml": "let x = Pong.x",
  "pong.ml": "let x = Ping.x, Leaf.x",
  "user.ml": "let x = Ping.x",
};

describe("with recorded runs", () => {
  test("a good run gives the plan of the built-in reader, and leaves no file behind", () => {
    const [workspace, options] = [sample(), replaying("ok-recommended")];
    const planned = plan(workspace, CODEPT, options);
    expect(planned).toEqual(plan(workspace));
    expect(planned.changes).toContain(REMOVAL);
    expect(readdirSync(options.env.TMPDIR)).toEqual([]);
  });

  test("the answer is codept's only when it is chosen, and is never cached", () => {
    const workspace = sample();
    const generous = replaying("ok-single-file");
    const dep = "//app:Quiet +//util:Log";
    expect(plan(workspace, [], generous).changes).not.toContain(dep);
    expect(plan(workspace, CODEPT, generous).changes).toContain(dep);
    expect(plan(workspace, CODEPT, replaying("ok-recommended")).changes).not.toContain(dep);
  });

  test.each([
    ["cycle-json", /it gave no answer .*Solver failure/],
    ["dup-json", /it gave no answer .*Local module conflict/],
    ["syntax-json", /it gave no answer .*Syntax error/],
    ["syntax-k-plain", /it gave no answer/],
    ["odd-dots", /it crashed .*Invalid module name/],
  ])("after %s on every input, deps are added and none is removed", (run, reason) => {
    const { changes, said, status } = plan(sample(), CODEPT, replaying(run));
    expect(said.filter((line) => line.includes("error: codept failed"))).toEqual([
      expect.stringMatching(reason),
    ]);
    expect(changes).toContain("//app:Main +//util:Log");
    expect(changes).not.toContain(REMOVAL);
    expect(status).toBe(3);
  });

  test("the file that crashes a run is found, named and read by the built-in reader", () => {
    const options = replaying("ok-recommended", { "odd/subst.mli": "crash-with-functor" });
    const { changes, said } = plan(sample(CRASHING_RULE), CODEPT, options);
    expect(said).toEqual([
      expect.stringMatching(/^odd\/subst.mli: warning: the built-in reader .*Functor_not_expected/),
    ]);
    expect(changes).toEqual(expect.arrayContaining(["//odd:Subst +//util:Log", REMOVAL]));
  });

  test("a file that vanishes from the answer is read by the built-in reader", () => {
    const { changes, said } = plan(sample(), CODEPT, replaying("missing-file"));
    expect(said).toContainEqual(
      expect.stringMatching(/^app\/main.ml: warning: .*it left the file out/),
    );
    expect(said.join()).not.toContain("util/config.ml");
    expect(changes).toContain("//app:Main +//util:Log");
  });

  test("so are both files of a name that codept takes for one module", () => {
    const names = ["a/use_a.ml", "a/util.ml", "b/use_b.ml", "b/util.ml"];
    const workspace = modules(Object.fromEntries(names.map((name) => [name, ""])));
    const files = plan(workspace, CODEPT, replaying("dup-k")).said.map(
      (line) => line.split(":")[0],
    );
    expect(files).toEqual(["a/util.ml", "b/util.ml"]);
  });

  test("an approximate answer is not used", () => {
    const { said } = plan(modules(CYCLE), CODEPT, replaying("cycle-k"));
    const files = said
      .filter((line) => line.includes("it found a cycle"))
      .map((line) => line.split(":")[0]);
    expect(files).toEqual(["ping.ml", "pong.ml", "user.ml"]);
  });

  test("a hang is ended", () => {
    const options = withProgram("setInterval(() => {}, 1000)");
    const { changes, said, status } = plan(
      sample(),
      [...CODEPT, "--set", "codept_timeout 1"],
      options,
    );
    expect(said).toContainEqual(expect.stringContaining("codept failed: it did not finish in 1 s"));
    expect(changes).not.toContain(REMOVAL);
    expect(status).toBe(3);
  });

  test("without the program, nothing is written", () => {
    const workspace = sample({ "deplark.json": '{ "ocaml_reader": "codept" }' });
    const before = workspace.snapshot();
    const { status, stderr } = workspace.run([], { env: { PATH: temporaryDirectory() } });
    expect(stderr).toMatch(
      /deplark.json:1:\d+: error: ocaml_reader is codept, which is not on the PATH/,
    );
    expect(workspace.snapshot()).toEqual(before);
    expect(status).toBe(2);
  });
});

describe("with the real program", () => {
  beforeEach((context) => requireProgram(context, "codept"));

  test("a crash on one file costs only that file", () => {
    const workspace = sample(CRASHING_RULE);
    const { changes, said } = plan(workspace, CODEPT);
    expect(changes).toEqual(plan(workspace).changes);
    // A later codept may read the file.
    expect(said.filter((line) => !line.startsWith("odd/subst.mli: warning"))).toEqual([]);
  });

  test("names with two dots, commas or brackets, and names that repeat, do no harm", () => {
    const sources = { "lib.ml": "", "io.unix.ml": "let x = Lib.x", "a,[b]/io.ml": "let x = Lib.x" };
    expect(plan(modules(sources), CODEPT)).toEqual({
      changes: ["//:io.unix.ml_ +//:lib.ml_", "//:a,[b]/io.ml_ +//:lib.ml_"],
      said: [],
      status: 1,
    });
  });

  const CASES = join(PROJECT, "fixtures/cases");
  test.each(readdirSync(CASES).filter((name) => name.startsWith("ocaml-")))(
    "%s ends the same",
    (name) => {
      const { args, exit, before, after } = parseCase(readFileSync(join(CASES, name), "utf8"));
      const workspace = sandbox(before);
      const { status, output } = workspace.run([...args, ...CODEPT]);
      expect(workspace.snapshot(), output).toEqual(sandbox({ ...before, ...after }).snapshot());
      expect(status, output).toBe(exit);
    },
  );
});
