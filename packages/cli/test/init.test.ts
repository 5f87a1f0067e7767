import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { describe, expect, test } from "vitest";
import { addProperty } from "../src/files/json-file.ts";
import { buildifier, buildtool } from "./programs.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const WORKFLOW = ".github/workflows/update-deps.yml";
const MANIFEST = '{\n  "devDependencies": { "deplark": "file:tools/deplark.tgz" }\n}\n';

test("init sets up a repository, and a second run changes nothing", () => {
  const workspace = sandbox({ "package.json": MANIFEST });
  expect(workspace.run(["init", "--bot"])).toMatchObject({ status: 0, stderr: "" });
  const after = workspace.snapshot();
  expect(Object.keys(after).sort()).toEqual(
    [WORKFLOW, "BUILD.bazel", "MODULE.bazel", "deplark.bzl", "package.json"].sort(),
  );
  expect(workspace.run(["init", "--bot"]).output).toBe("All is set up already.\n");
  expect(workspace.snapshot()).toEqual(after);
  expect(workspace.run(["--check"]).stdout).toBe("All deps are up to date.\n");

  const lint = ["-mode=check", "-lint=warn", "-warnings=all", "BUILD.bazel", "deplark.bzl"];
  const linted = spawnSync(buildtool("buildifier"), lint, {
    cwd: workspace.root,
    encoding: "utf8",
  });
  expect([linted.status, linted.stderr]).toEqual([0, ""]);
});

test("--dry-run writes nothing, and its patch gives what init writes", () => {
  const files = { "package.json": MANIFEST, BUILD: "# Mine.\n" };
  const [workspace, twin] = [sandbox(files), sandbox(files)];
  const before = workspace.snapshot();
  const { status, stdout: input } = workspace.run(["init", "--bot", "--dry-run"]);
  expect([status, workspace.snapshot()]).toEqual([0, before]);
  spawnSync("git", ["apply"], { cwd: workspace.root, input });
  twin.run(["init", "--bot"]);
  expect(workspace.snapshot()).toEqual(twin.snapshot());
});

test.each([
  "# Licence.\n",
  '"""Docs."""\n\n# gazelle:prefix a\n\npackage(default_visibility = ["//visibility:public"])\n',
  'load("@a//:a.bzl", "a")\nload(":z.bzl", "z")\n\n# About a.\na(name = "a")\n',
])("a root BUILD file that buildifier accepts stays so: %j", (text) => {
  const workspace = sandbox({ "BUILD.bazel": text, "z.bzl": "z = 1\n" });
  workspace.run(["init"]);
  const after = workspace.read("BUILD.bazel");
  expect(after).toContain('\ndeplark(name = "update-deps")\n');
  expect(buildifier(after)).toBe(after);
});

test("a link in the place of the rules leaves the BUILD file without a load of them", () => {
  const workspace = sandbox({ BUILD: "" });
  fs.symlinkSync("gone", join(workspace.root, "deplark.bzl"));
  expect(workspace.run(["init"]).status).toBe(3);
  expect(workspace.read("BUILD")).toBe("");
});

test.each([
  ["@opam.%//lib", "@opam.zarith//lib", "@opam.lwt//unix/lib"],
  ["@opam//pkg:%", "@opam//pkg:zarith", "@opam//pkg:lwt.unix"],
  ["@opam_%//lib/%", "@opam_zarith//lib/zarith", "@opam_lwt//lib/unix"],
  ["@%//lib/%", "@zarith//lib/zarith", "@lwt//lib/unix"],
  ["@%//lib", "@zarith//lib", "@lwt//unix/lib"],
  ["@%//:%", "@zarith", "@lwt//unix"],
])("after init, opam packages are added in the form %s that is in use", (form, ...added) => {
  const deps = ["base", "fmt", "re"].map((name) => form.replaceAll("%", name));
  const workspace = sandbox({
    "deplark.json": '{ "opam_module": { "Z": "zarith", "Lwt_unix": "lwt.unix" } }',
    "a/BUILD": `load("@rules_ocaml//build:rules.bzl", "ocaml_module")
ocaml_module(name = "A", struct = "a.ml", deps = ${JSON.stringify(deps)})`,
    "a/a.ml": "let v = Lwt_unix.sleep (Z.to_float Z.one)\n",
  });
  workspace.run(["init"]);
  expect(workspace.run()).toMatchObject({ status: 0 });
  for (const label of added) expect(workspace.read("a/BUILD")).toContain(`"${label}"`);
});

describe("the workflow", () => {
  const jobOf = (text: string) => load(text).jobs["update-deps"];

  const listing = (deplark: string) => JSON.stringify({ devDependencies: { deplark } });
  const installOf = (text: string) => jobOf(text).steps.at(-2).run;

  // first-night.test.ts runs its lines.
  test("runs no install script, and gives the token to the bot alone", () => {
    const workspace = sandbox({ "package.json": MANIFEST });
    workspace.run(["init", "--bot"]);
    const text = workspace.read(WORKFLOW);
    const { permissions, steps } = jobOf(text);
    expect(load(text).permissions).toEqual({});
    expect(permissions).toEqual({ contents: "write", "pull-requests": "write" });
    expect(steps[0].with).toEqual({ "persist-credentials": false, submodules: false });
    expect(installOf(text)).toContain("--ignore-scripts");
    expect(steps.filter((step) => step.env)).toEqual([
      { run: "deplark bot", env: { GITHUB_TOKEN: "${{ github.token }}" } },
    ]);
  });

  test.each([
    ["git+https://example.com/deplark.git#0a1b2c3", /^$/],
    ["github:acme/deplark", /warning: deplark's URL names no commit/],
  ])("lets npm build a deplark that comes from %s", (url, stderr) => {
    const workspace = sandbox({ "package.json": listing(url) });
    expect(workspace.run(["init", "--bot"]).stderr).toMatch(stderr);
    expect(installOf(workspace.read(WORKFLOW))).toMatch(/package.json(?!.*--ignore-scripts)/s);
  });

  test("is written once for each workspace, under a name of its own", () => {
    const names = ["one", "${{ two }}", "."];
    const files = names.map((name) => [`${name}/MODULE.bazel`, ""]);
    const workspace = sandbox({ ".git/HEAD": "", ...Object.fromEntries(files) });
    for (const cwd of [...names, ...names]) workspace.run(["init", "--bot"], { cwd });
    const written = Object.entries(workspace.snapshot()).filter(([path]) => path.endsWith(".yml"));
    expect(Object.fromEntries(written.map(([path, text]) => [path, load(text).name]))).toEqual({
      [WORKFLOW]: "Update deps",
      ".github/workflows/update-deps-two.yml": "Update deps in two",
      ".github/workflows/update-deps-root.yml": "Update deps in root",
    });
  });

  test("gains the submodules that come later, unless it has been edited", () => {
    const [plain, edited] = [1, 2].map(() => sandbox({ "package.json": MANIFEST }));
    for (const workspace of [plain, edited]) workspace.run(["init", "--bot"]);
    const mine = edited.read(WORKFLOW).replace("run: deplark bot", "$& --add-only");
    edited.write({ [WORKFLOW]: mine });
    expect(edited.run(["init"]).output).toBe("All is set up already.\n");

    for (const workspace of [plain, edited]) {
      workspace.write({ ".gitmodules": '[submodule "x"]\npath = x\n' });
    }
    expect(plain.run(["init"]).stderr).toContain("cannot read a private one");
    expect(jobOf(plain.read(WORKFLOW)).steps[0].with.submodules).toBe("recursive");
    expect(edited.run(["init"]).stderr).toContain("this file has your edits");
    expect(edited.read(WORKFLOW)).toBe(mine);
  });

  test.each([
    ["a: b #c", "a: b #c"],
    ["${{ a }}$&", "${{ '${{' }} a }}$&"],
  ])("goes to the top of the checkout, above the workspace %s", (directory, written) => {
    const workspace = sandbox({ ".git/HEAD": "", [`${directory}/MODULE.bazel`]: "" });
    expect(workspace.run(["init", "--bot"], { cwd: directory }).status).toBe(0);
    expect(jobOf(workspace.read(WORKFLOW)).defaults.run["working-directory"]).toBe(written);
  });

  test.each([
    [{}, "is not a dependency here"],
    [{ deplark: "file:../deplark.tgz" }, "comes from outside the checkout"],
    [{ deplark: "git+file:///src/deplark" }, "comes from outside the checkout"],
    [{ deplark: "^0.2.0" }, 'is listed as "^0.2.0"'],
  ])("comes with a warning if it could not install %j", (devDependencies, warning) => {
    const workspace = sandbox({ "package.json": JSON.stringify({ devDependencies }) });
    const { status, stderr } = workspace.run(["init", "--bot"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining(warning)]);
  });
});

test.each([
  ["", '{\n  "a": {\n    "b": "c"\n  }\n}\n'],
  ["// Note.", '// Note.\n{\n  "a": {\n    "b": "c"\n  }\n}\n'],
  ["{ // Note.\n}", '{ // Note.\n  "a": {\n    "b": "c"\n  }\n}'],
  ['{"x":1}', '{"x":1, "a": { "b": "c" }}'],
  ['{ "a": {} }', '{ "a": { "b": "c" } }'],
  ['{\n\t"a": {}\n}', '{\n\t"a": {\n\t\t"b": "c"\n\t}\n}'],
  ['{\n  "a": { "x": 1 }\n}', '{\n  "a": { "x": 1, "b": "c" }\n}'],
  ['{"a": {\n    "x": 1 // One, }\n}}', '{"a": {\n    "x": 1, // One, }\n    "b": "c"\n}}'],
  ['{"a": {\n "x": 1 /**/ ,\n // End.\n}}', '{"a": {\n "x": 1 /**/ ,\n // End.\n "b": "c",\n}}'],
  ['\ufeff{\r\n  "x": 1\r\n}', '\ufeff{\r\n  "x": 1,\r\n  "a": {\r\n    "b": "c"\r\n  }\r\n}'],
  ['{ "a": { "b": "mine" } }', '{ "a": { "b": "mine" } }'],
])("a key is added to %j in its own layout", (before, after) => {
  expect(addProperty("a.json", before, ["a", "b"], "c")).toEqual({ ok: true, value: after });
});

test.each([
  "npx --yes pnpm@10 install --frozen-lockfile",
  "npm install --no-package-lock --ignore-scripts",
])("the workflow of 0.1.0 with %s, for a workspace below the top, is updated", (install) => {
  const old = fs
    .readFileSync(join(PROJECT, "fixtures/released/0.1.0", WORKFLOW), "utf8")
    .replace("npm ci --ignore-scripts", install)
    .replace('"."', '"web"');
  const workspace = sandbox({
    ".git/HEAD": "",
    [WORKFLOW]: old,
    "web/MODULE.bazel": "",
    "web/package.json": MANIFEST,
  });
  expect(workspace.run(["init"], { cwd: "web" }).stdout).toContain(`Updated ../${WORKFLOW}`);
  expect(workspace.read(WORKFLOW)).toMatch(/working-directory: "web"\n.*run: deplark bot\n/s);
});

// wrapper.test.ts runs the Bazel targets of the same copies, and first-night.test.ts the workflow.
describe.each(fs.readdirSync(join(PROJECT, "fixtures/released")))("what init %s wrote", (name) => {
  function released() {
    const workspace = sandbox({});
    fs.cpSync(join(PROJECT, "fixtures/released", name), workspace.root, { recursive: true });
    return workspace;
  }

  const OWN_FILES = ["deplark.bzl", WORKFLOW];

  /** The same repository, with the files that init writes for a new one. */
  function anew() {
    const workspace = released();
    for (const path of OWN_FILES) fs.rmSync(join(workspace.root, path));
    workspace.run(["init", "--bot"]);
    return workspace.snapshot();
  }

  test("is brought up to date, even without --bot", () => {
    const workspace = released();
    expect(workspace.run(["init"])).toMatchObject({
      stdout: expect.stringMatching(/^Updated deplark.bzl: .*\nUpdated .*update-deps.yml: .*\n$/),
      stderr: "",
    });
    expect(workspace.snapshot()).toEqual(anew());
    expect(workspace.run(["init", "--bot"]).output).toBe("All is set up already.\n");
  });

  test("is brought up to date with the line ends that git gave it", () => {
    const workspace = released();
    const windows = (text: string) => text.replaceAll("\n", "\r\n");
    for (const path of OWN_FILES) workspace.write({ [path]: windows(workspace.read(path)) });
    workspace.run(["init"]);
    const current = anew();
    for (const path of OWN_FILES) expect(workspace.read(path)).toBe(windows(current[path]));
  });

  test.each(OWN_FILES)("keeps an edited %s, and the rest is brought up to date", (path) => {
    const workspace = released();
    const mine = `${workspace.read(path)}# Mine.\n`;
    workspace.write({ [path]: mine });
    const { status, stderr } = workspace.run(["init", "--bot"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining(`${path}:1:1: note: this file`)]);
    expect(workspace.snapshot()).toEqual({ ...anew(), [path]: mine });
  });

  test("keeps a workflow that gets deplark from a registry", () => {
    const workspace = released();
    const before = workspace.read(WORKFLOW);
    workspace.write({ "package.json": workspace.read("package.json").replace(/file:[^"]*/, "*") });
    expect(workspace.run(["init"]).stderr).toContain("a new one could not install deplark");
    expect(workspace.read(WORKFLOW)).toBe(before);
  });

  test("still configures a run", () => {
    const workspace = released();
    workspace.write({
      "page/BUILD": 'load("//:page.bzl", "page")\n\npage(name = "page", srcs = ["a.ts"])\n',
      "page/a.ts": 'import "lit";\nimport "../button/a";\n',
    });
    const [, ...args] = JSON.parse(workspace.read("package.json")).scripts["update-deps"].split(
      " ",
    );
    expect(workspace.run(args).status).toBe(0);
    expect(workspace.read("page/BUILD")).toMatch(/deps = \["@npm\/\/lit"\]/);
    expect(workspace.read("page/BUILD")).toMatch(/widgets = \["\/\/button"\]/);
  });
});
