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

  test.each([
    ["pnpm-lock.yaml", /pnpm@10 install --frozen-lockfile$/],
    ["package-lock.json", /^npm ci --ignore-scripts$/],
    ["yarn.lock", /^npm install .*--ignore-scripts$/],
  ])("installs by %s, and gives the token to the bot alone", (lock, install) => {
    const workspace = sandbox({ "package.json": MANIFEST, [lock]: "{}" });
    workspace.run(["init", "--bot"]);
    const text = workspace.read(WORKFLOW);
    expect(load(text).permissions).toEqual({});
    expect(jobOf(text).permissions).toEqual({ contents: "write", "pull-requests": "write" });
    expect(jobOf(text).steps.slice(-2)).toEqual([
      { run: expect.stringMatching(install) },
      { run: "node_modules/.bin/deplark bot", env: { GITHUB_TOKEN: "${{ github.token }}" } },
    ]);
  });

  test("lets npm build a deplark that comes from git", () => {
    const manifest = { devDependencies: { deplark: "git+https://example.com/deplark.git" } };
    const workspace = sandbox({
      "package.json": JSON.stringify(manifest),
      "package-lock.json": "",
    });
    expect(workspace.run(["init", "--bot"]).stderr).toBe("");
    expect(jobOf(workspace.read(WORKFLOW)).steps).toContainEqual({ run: "npm ci" });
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

// wrapper.test.ts runs the Bazel targets of the same copies.
describe.each(fs.readdirSync(join(PROJECT, "fixtures/released")))("what init %s wrote", (name) => {
  function released() {
    const workspace = sandbox({});
    fs.cpSync(join(PROJECT, "fixtures/released", name), workspace.root, { recursive: true });
    return workspace;
  }

  test("is left as it is", () => {
    const workspace = released();
    const before = workspace.snapshot();
    expect(workspace.run(["init", "--bot"]).output).toBe("All is set up already.\n");
    expect(workspace.snapshot()).toEqual(before);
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
