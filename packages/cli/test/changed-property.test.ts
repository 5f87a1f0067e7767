import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { applyPlan, hasErrors, type Plan } from "@deplark/engine";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gitChanges } from "../src/commands/update/git-changes.ts";
import { planAll, planChanges } from "../src/commands/update/plan-changes.ts";
import { lookAt } from "../src/workspace/open-workspace.ts";
import { sandbox } from "./sandbox.ts";

const PUBLIC = 'package(default_visibility = ["//visibility:public"])\n';
const rules = (...calls: string[]) => `${PUBLIC}${calls.join("\n")}\n`;
const project = (name: string, srcs = 'glob(["**/*.ts"])') =>
  `ts_project(name = "${name}", srcs = ${srcs})`;
const lock = (...names: string[]) =>
  `importers:\n  .:\n    dependencies:\n${names.map((name) => `      ${name}: {version: 1.0.0}\n`).join("")}`;
const paths = (to: string) => `{"compilerOptions": {"paths": {"@x": ["./${to}/index.ts"]}}}`;
const unit = (name: string) =>
  `ocaml_module(name = "${name}", struct = "${name.toLowerCase()}.ml")`;
const coq = (name: string) => `coq_sublibrary(name = "${name}", src = "${name}.v")`;
const schema = (name: string, rest = "") =>
  `proto_library(name = "${name}", srcs = ["${name}.proto"]${rest})`;
const script = (name: string) => `sh_library(name = "${name}", srcs = ["${name}.sh"])`;

/** A language in which the text of a file gives the names that its rule provides. */
const SHELL = `def words(word, file):
    return [found.groups[0] for found in regex.find_all(word + " (.+)", file.text)]

add_language(
    name = "shell",
    extensions = [".sh"],
    kinds = {"sh_library": {"srcs": "srcs", "deps": "deps"}},
    read = lambda file: [need(name) for name in words("use", file)],
    provides = lambda target: [name for file in target.srcs for name in words("offer", file)],
)
`;

/** What each path may hold. At first it holds the first of these. `null` is no file. */
const STATES: Record<string, (string | null)[]> = {
  "BUILD.bazel": ["# deplark:js_pnpm_lockfile pinned.txt\n", "# deplark:js_pnpm_lockfile pins\n"],
  "pinned.txt": [lock("left"), lock("left", '"@types/left"'), lock("rite")],
  pins: [lock("left"), lock("left", '"@types/left"')],
  "tsconfig.json": ['{"extends": "./shared"}', paths("c")],
  shared: [paths("b"), paths("c")],
  "a/BUILD": [rules(project("a")), rules(project("a", '["main.ts"]'))],
  "a/main.ts": ['import "left";\nimport "@x";\nimport "../b/extra";\n', 'import "virtual";\n', ""],
  "b/BUILD": [rules(project("b"), 'exports_files(["index.ts"])'), rules(project("z"))],
  "b/index.ts": ["export {};\n", 'import "../c";\n', 'import "left";\n', "import {", null],
  "b/extra/index.ts": ["export {};\n", "declare const everywhere: 1;\n", null],
  "b/extra/BUILD": [rules(project("extra")), null],
  "b/extra.ts": [null, "export {};\n"],
  "c/BUILD": [rules(project("c")), rules(project("c", '["index.ts"]'))],
  "c/index.ts": ["export {};\n", 'import "left";\n'],
  "c/globals.d.ts": ['declare module "virtual";\n', 'declare module "other";\n', null],
  "far/BUILD": [rules(project("far", '["//b:index.ts"]')), rules()],
  "linked/BUILD": [rules(project("linked"))],

  "ml/BUILD": [rules(unit("Prelude"), unit("Log"))],
  "ml/prelude.ml": ["module Log = struct let x = 1 end\n", "let x = 1\n", "let x = Log.x\n"],
  "ml/log.ml": ["let x = 1\n", "let x = print_int 1\n"],
  "use/BUILD": [rules(unit("Use"))],
  "use/use.ml": ["open Prelude let y = Log.x\n", "let y = 1\n"],

  _CoqProject: ["-R one T\n-R th U\n", "-R two T\n-R th U\n"],
  "one/BUILD": [rules(coq("A"))],
  "one/A.v": ["", null],
  "two/BUILD": [rules(coq("A"))],
  "two/A.v": ["", "Require U.B.\n"],
  "th/BUILD": [rules(coq("B"))],
  "th/B.v": ["From T Require A.\n", ""],

  "MODULE.bazel": ['include("//:deps.MODULE.bazel")\n'],
  "deps.MODULE.bazel": ["", 'bazel_dep(name = "protobuf")\n'],
  "p/BUILD": [rules(schema("p")), rules(schema("p", ', import_prefix = "x"'))],
  "p/p.proto": ['import "google/protobuf/any.proto";\n', ""],
  "q/BUILD": [rules(schema("q"))],
  "q/q.proto": ['import "p/p.proto";\n', 'import "x/p/p.proto";\n', ""],

  ".deplark/shell.star": [SHELL],
  "s/BUILD": [rules(script("one"), script("two"))],
  "s/one.sh": ["offer log\n", "offer other\n"],
  "s/two.sh": ["", "offer log\n"],
  "t/BUILD": [rules(script("main"))],
  "t/main.sh": ["use log\n", ""],
  "README.md": [null, "Words.\n"],
};

type Edit = { path: string; state: number };

const SWEEP = Object.entries(STATES).flatMap(([path, states]) =>
  states.slice(1).map((_, index): Edit[] => [{ path, state: index + 1 }]),
);
const edit = fc.record({ path: fc.constantFrom(...Object.keys(STATES)), state: fc.nat() });
const HISTORY = fc.sample(fc.array(edit, { minLength: 1, maxLength: 3 }), {
  seed: 11,
  numRuns: 50,
});

const failuresOf = ({ files, diagnostics }: Plan) => ({
  files,
  errors: diagnostics.filter(({ severity }) => severity === "error"),
});

test("after any change to a workspace that was up to date, --changed finds what a whole run finds", async () => {
  const { root, env, write } = sandbox({});
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const git = (...args: string[]) =>
    execFileSync("git", [...identity, ...args], { cwd: root, env });
  function put({ path, state }: Edit): void {
    const text = STATES[path][state % STATES[path].length];
    if (text === null) fs.rmSync(join(root, path), { force: true });
    else write({ [path]: text });
  }
  /** Updates the workspace and commits it, unless it has errors. */
  async function settle(): Promise<boolean> {
    applyPlan(root, await planAll(root, {}));
    const plan = await planAll(root, {});
    if (plan.files.length > 0 || hasErrors(plan)) return false;
    git("add", "-A");
    git("commit", "--allow-empty", "-qm", "Change");
    return true;
  }

  for (const path of Object.keys(STATES)) put({ path, state: 0 });
  fs.symlinkSync("../c/index.ts", join(root, "linked/index.ts"));
  git("init", "-q");
  expect(await settle(), JSON.stringify((await planAll(root, {})).diagnostics)).toBe(true);

  let stale = 0;
  for (const edits of [...SWEEP, ...HISTORY]) {
    edits.forEach(put);
    const whole = failuresOf(await planAll(root, {}));
    const part = await planChanges(
      root,
      await lookAt(root, {}),
      {},
      gitChanges(root, undefined) ?? [],
    );
    expect(failuresOf(part), JSON.stringify(edits)).toEqual(whole);
    if (whole.files.length + whole.errors.length > 0) stale++;
    if (SWEEP.includes(edits) || !(await settle())) {
      git("reset", "-q", "--hard");
      git("clean", "-qfd");
    }
  }
  expect(stale).toBeGreaterThan(40);
});
