import { execFile, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { DEPLARK, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";
import { FIXED, library, STALE } from "./typescript-workspace.ts";

type Sandbox = ReturnType<typeof sandbox>;

/** Node's loader names tree-sitter when it loads, which only planning this workspace makes it do. */
const FILES = { ...STALE, "BUILD.bazel": "[x for x in []]\n" };

function check(workspace: Sandbox, args: string[] = [], program = DEPLARK) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [program, "--check", ...args], {
    cwd: workspace.root,
    env: { ...workspace.env, NODE_DEBUG: "module" },
    encoding: "utf8",
  });
  return { status, stdout, isPlanned: stderr.includes("tree-sitter-starlark") };
}

function cacheOf({ env }: Sandbox): string {
  return join(env.XDG_CACHE_HOME, "deplark");
}

test("a plan is kept until an import changes", () => {
  const workspace = sandbox({ ...FILES, "app/index.ts": 'import "../auth";\nimport "../cart";\n' });
  const cold = check(workspace);
  expect(cold).toMatchObject({ status: 1, isPlanned: true });
  expect(check(workspace)).toEqual({ ...cold, isPlanned: false });

  workspace.write({
    "app/index.ts": 'import "../auth";\nimport "../cart";\nexport const more = 1;\n',
  });
  expect(check(workspace)).toEqual({ ...cold, isPlanned: false });
  workspace.write({ "app/index.ts": 'import "../cart";\nexport const more = 1;\n' });
  expect(check(workspace)).toMatchObject({ status: 0, isPlanned: true });
});

test("a kept plan does not remove a dep that a string has come to name", () => {
  const workspace = sandbox(FILES);
  expect(check(workspace).stdout).toContain("- //cart");
  workspace.write({ "app/index.ts": 'import "../auth";\nnew Worker("../cart/index.js");\n' });
  expect(check(workspace).stdout).not.toContain("- //cart");
});

test("a run on one directory takes the dep graph from a whole run, as far as it holds", () => {
  const deep = (dep: string) => `filegroup(name = "deep", srcs = [x for x in ["${dep}"]])\n`;
  const workspace = sandbox({
    ...library("app", 'import "../auth";\n'),
    ...library("auth", "export {};\n", ["//deep"]),
    "deep/BUILD.bazel": deep("x.txt"),
  });
  const alone = check(workspace, ["app", "--no-cache"]);
  expect(alone).toMatchObject({ status: 1, isPlanned: true });
  check(workspace);
  expect(check(workspace, ["app"])).toEqual({ ...alone, isPlanned: false });

  workspace.write({ "deep/BUILD.bazel": deep("//app") });
  expect(workspace.run(["app", "-r=false"]).stderr).toContain("would close a cycle");
});

test("a run on one directory borrows nothing that rests on a language which is off there", () => {
  const workspace = sandbox({
    ...library("app", 'import "../auth";\n'),
    ...library("auth", "export {};\n", ["//g"]),
    "g/BUILD.bazel": '# deplark:enable go true\ngo_library(name = "g", embed = ["//app"])\n',
  });
  const alone = check(workspace, ["app", "--no-cache"]);
  expect(check(workspace).status).not.toBe(alone.status);
  expect(check(workspace, ["app"])).toEqual(alone);
});

test("a kept plan can be written", () => {
  const workspace = sandbox(FILES);
  check(workspace);
  expect(workspace.run().status).toBe(0);
  expect(workspace.read("app/BUILD.bazel")).toBe(FIXED);
  expect(check(workspace).status).toBe(0);
});

test("--no-cache leaves the cache alone, and --cache-dir moves it", () => {
  const workspace = sandbox(FILES);
  check(workspace, ["--no-cache"]);
  check(workspace, ["--cache-dir", "first", "--cache-dir", "new/place"]);
  expect(fs.existsSync(cacheOf(workspace))).toBe(false);
  expect(fs.readdirSync(join(workspace.root, "new/place"))).toHaveLength(1);

  check(workspace);
  expect(check(workspace, ["--no-cache"]).isPlanned).toBe(true);
});

test("a restored cache serves a fresh checkout and a fresh install, but no other program", () => {
  const [first, second] = [sandbox(FILES), sandbox(FILES)];
  const cold = check(first);
  fs.cpSync(cacheOf(first), cacheOf(second), { recursive: true });
  const install = temporaryDirectory();
  fs.cpSync(dirname(DEPLARK), join(install, "dist"), { recursive: true });
  fs.symlinkSync(join(PROJECT, "node_modules"), join(install, "node_modules"));
  fs.writeFileSync(join(install, "package.json"), '{"type": "module"}');
  const program = join(install, "dist/deplark.js");
  expect(check(second, [], program)).toEqual({ ...cold, isPlanned: false });

  fs.appendFileSync(join(install, "dist/worker.js"), "\n");
  expect(check(second, [], program)).toEqual(cold);
});

test("a cache that cannot be read or written changes nothing", () => {
  const workspace = sandbox(FILES);
  const wanted = workspace.run(["--diff"]);
  const [name] = fs.readdirSync(cacheOf(workspace));
  const path = join(cacheOf(workspace), name);
  const text = fs.readFileSync(path, "latin1");
  expect(text).toContain("//auth");
  fs.writeFileSync(path, text.replaceAll("//auth", "//evil"), "latin1");
  expect(workspace.run(["--diff"])).toEqual(wanted);

  fs.rmSync(path);
  fs.mkdirSync(path);
  expect(workspace.run(["--diff"])).toEqual(wanted);
  expect(fs.readdirSync(cacheOf(workspace))).toEqual([name]);
  expect(workspace.run(["--diff", "--cache-dir", "MODULE.bazel/below"])).toEqual(wanted);
});

test("runs at the same time agree", async () => {
  const { root, env } = sandbox(library("a"));
  const start = () => promisify(execFile)(process.execPath, [DEPLARK], { cwd: root, env });
  for (const run of await Promise.all([start(), start(), start()])) {
    expect(run).toEqual({ stdout: "All deps are up to date.\n", stderr: "Checked 1 rule.\n" });
  }
  expect(fs.readdirSync(join(env.XDG_CACHE_HOME, "deplark"))).toHaveLength(1);
});

test("the oldest files go, and nothing that is not the cache's own", () => {
  const workspace = sandbox(FILES);
  const names = Array.from({ length: 200 }, (_, n) => `${"0".repeat(16)}.${1e15 + n}.cache`);
  fs.mkdirSync(cacheOf(workspace));
  for (const [age, name] of ["notes.cache", ...names].entries()) {
    fs.writeFileSync(join(cacheOf(workspace), name), "");
    fs.utimesSync(join(cacheOf(workspace), name), age, age);
  }
  check(workspace);
  const left = fs.readdirSync(cacheOf(workspace));
  expect(["notes.cache", ...names].filter((name) => !left.includes(name))).toEqual([names[0]]);
});

test("in files old enough to be trusted, it sees a link's target and a backdated edit", async () => {
  const outside = temporaryDirectory();
  const workspace = sandbox({
    ...STALE,
    "app/BUILD.bazel": 'ts_project(name = "app", srcs = glob(["*.ts"]), deps = ["//auth"])\n',
  });
  const source = join(workspace.root, "app/index.ts");
  fs.utimesSync(source, 1e9, 1e9);
  fs.symlinkSync(join(outside, "later.ts"), join(workspace.root, "app/linked.ts"));
  await setTimeout(2100);
  expect(check(workspace).status).toBe(0);

  fs.writeFileSync(join(outside, "later.ts"), 'import "../cart";\n');
  expect(check(workspace).stdout).toContain("+ //cart");
  fs.writeFileSync(source, 'import "../cart";\n');
  fs.utimesSync(source, 1e9, 1e9);
  expect(check(workspace).stdout).toContain("- //auth");
});
