import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { diskTree } from "@deplark/bazel";
import { applyPlan, planUpdate, Workspace } from "@deplark/engine";
import { expect, test } from "vitest";
import { ANALYZERS } from "../src/analyzers.ts";
import { DEPLARK, type Files, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";
import { FIXED, library, project, STALE } from "./typescript-workspace.ts";

const BUILD = "app/BUILD.bazel";

/** Runs, and checks that the run fails with a message rather than a stack. */
function expectFailure(workspace: ReturnType<typeof sandbox>, message: RegExp): void {
  const { status, stderr } = workspace.run();
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(status).toBe(3);
}

test.each<[string, Files, RegExp]>([
  ["a BUILD file of 17 MiB", { "big/BUILD": "#".repeat(17 << 20) }, /big\/BUILD:1:1: .*16 MiB/],
  [
    "brackets 201 deep",
    { "deep/BUILD": `x = ${"[".repeat(201)}${"]".repeat(201)}` },
    /deep\/BUILD:1:\d+: .*200/,
  ],
  [
    "an endless loop",
    { "loop/BUILD": "[0 for a in range(9999) for b in range(9999) if False]" },
    /loop\/BUILD:1:\d+: .*steps/,
  ],
  [
    "a binary BUILD file",
    { "binary/BUILD": Buffer.from([0, 255, 254, 40, 0]) },
    /binary\/BUILD:1:\d+: error/,
  ],
  [
    "a load from outside",
    { "out/BUILD": 'load("//:../x.bzl", "x")' },
    /out\/BUILD:1:\d+: .*not a label/,
  ],
  [
    "a source that nests without end",
    library("deep", `import "./x";${"(".repeat(1e5)}require("y")`),
    /deep\/index\.ts:1:1: .*too deeply/,
  ],
  [
    "a tsconfig that extends itself",
    { ...library("own"), "own/tsconfig.json": '{"extends": "./tsconfig"}' },
    /own\/tsconfig\.json:1:1: .*extend each other/,
  ],
  [
    "a broken package.json",
    { ...library("own", 'import "x";'), "own/package.json": "{,}" },
    /own\/package\.json:1:2: error/,
  ],
])("%s is named, and the rest is updated", (_, files, message) => {
  const workspace = sandbox({ ...STALE, ...files });
  expectFailure(workspace, message);
  expect(workspace.read(BUILD)).toBe(FIXED);
});

test("a chain too long for swc's stack is still read", () => {
  const text = `export const a = ${"1 + ".repeat(50_000)}require("../auth");`;
  const workspace = sandbox({ ...STALE, "app/index.ts": text });
  expect(workspace.run().status).toBe(0);
  expect(workspace.read(BUILD)).toBe(FIXED);
});

test("a source past the limit, or a dangling one, costs its rule no dep", () => {
  const workspace = sandbox(STALE);
  const source = join(workspace.root, "app/index.ts");
  fs.truncateSync(source, 65 << 20);
  expectFailure(workspace, /app\/index\.ts:1:1: .*64 MiB/);
  fs.rmSync(source);
  fs.symlinkSync("nowhere.ts", source);
  expectFailure(workspace, /app\/index\.ts:1:1: error: cannot read it: no such file/);
  expect(workspace.read(BUILD)).toBe(STALE[BUILD]);
});

test("an import through a link that is not followed says how to follow it", () => {
  const workspace = sandbox({ ...STALE, "app/index.ts": 'import "./linked";\n' });
  fs.symlinkSync("../auth", join(workspace.root, "app/linked"));
  expectFailure(workspace, /behind the link app\/linked\n.*# deplark:follow app\/linked/);
});

test("a followed link that loops is reported", () => {
  const workspace = sandbox({ ...STALE, "BUILD.bazel": "# deplark:follow auth/up\n" });
  fs.symlinkSync(".", join(workspace.root, "auth/up"));
  expectFailure(workspace, /auth\/up:1:1: error: this link leads back/);
});

test("a file keeps its mode, and one that is read-only or a link is not written", () => {
  const workspace = sandbox(STALE);
  const path = join(workspace.root, BUILD);
  fs.chmodSync(path, 0o444);
  expectFailure(workspace, /app\/BUILD\.bazel:1:1: error: cannot write it: it is read-only/);
  fs.chmodSync(path, 0o750);
  fs.renameSync(path, `${path}.shared`);
  fs.symlinkSync("BUILD.bazel.shared", path);
  expectFailure(workspace, /cannot write it: it is a link/);
  expect(workspace.read(BUILD)).toBe(STALE[BUILD]);

  fs.renameSync(`${path}.shared`, path);
  expect(workspace.run().status).toBe(0);
  expect(fs.statSync(path).mode & 0o777).toBe(0o750);
});

test("a write that runs out of room leaves the old file and no other", () => {
  const workspace = sandbox({ ...STALE, [BUILD]: `${"# padding\n".repeat(1000)}${STALE[BUILD]}` });
  const before = workspace.snapshot();
  const script = 'trap "" XFSZ; ulimit -f 1; exec "$@"';
  const options = { cwd: workspace.root, env: workspace.env, encoding: "utf8" } as const;
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", script, "sh", process.execPath, DEPLARK],
    options,
  );
  expect(stderr).toMatch(/app\/BUILD\.bazel:1:1: error: cannot write it: file too large/);
  expect(status).toBe(3);
  expect(workspace.snapshot()).toEqual(before);
});

test("where swc cannot unpack its native code, TypeScript's parser reads the sources", () => {
  const workspace = sandbox({
    ...STALE,
    "app/index.ts": 'const load = () => import("../auth");\n',
  });
  const blocked = join(workspace.root, "MODULE.bazel", "below-a-file");
  const env = { SWC_NATIVE_BINDING_CACHE: blocked, TMPDIR: blocked, XDG_CACHE_HOME: blocked };
  const load = spawnSync(process.execPath, ["-e", 'require("@swc/core")'], {
    cwd: PROJECT,
    env: { ...workspace.env, ...env },
  });
  expect(load.status, "swc must fail to load for this test to mean anything").toBe(1);

  expect(workspace.run([], { env }).status).toBe(0);
  expect(workspace.read(BUILD)).toBe(project("app", "index.ts", ["//auth"]));
});

test("a file that changed since it was read is not overwritten", () => {
  const workspace = sandbox(STALE);
  const plan = planUpdate(
    new Workspace({ tree: diskTree(workspace.root), analyzers: ANALYZERS }),
    {},
  );
  workspace.write({ [BUILD]: "# by hand\n" });
  expect(applyPlan(workspace.root, plan).diagnostics[0]?.message).toMatch(
    /changed since it was read/,
  );
  expect(workspace.read(BUILD)).toBe("# by hand\n");
});

test("a kill while files are written leaves each whole, and the next run finishes", async () => {
  const names = Array.from({ length: 200 }, (_, index) => `p${1000 + index}`);
  const workspace = sandbox(
    Object.assign(library("auth"), ...names.map((name) => library(name, 'import "../auth";'))),
  );
  const child = spawn(process.execPath, [DEPLARK], {
    cwd: workspace.root,
    env: workspace.env,
    stdio: "ignore",
  });
  const watcher = fs.watch(join(workspace.root, "p1002"), () => child.kill("SIGKILL"));
  await once(child, "exit");
  watcher.close();

  for (const name of names) {
    const versions = [project(name, "index.ts"), project(name, "index.ts", ["//auth"])];
    expect(versions).toContain(workspace.read(`${name}/BUILD.bazel`));
  }
  expect(workspace.run().status).toBe(0);
  expect(workspace.run(["--check"]).status).toBe(0);
  expect(Object.keys(workspace.snapshot()).filter((path) => path.endsWith(".tmp"))).toEqual([]);
});

test.each<[string, (text: string) => Buffer]>([
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["CRLF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
])("sources and configuration in %s give the same plan", (_, encode) => {
  const files = {
    "app/index.ts": '// Größe\nconst ä = "ö"; import "@auth";\nimport "zod";\nimport "ui";\n',
    "tsconfig.json": '// Größe\n{ "compilerOptions": { "paths": { "@auth": ["./auth"] } } }\n',
    "pnpm-lock.yaml":
      "importers:\n  .:\n    dependencies:\n      zod:\n        version: 3.0.0\npackages:\n",
    "deplark.json": '{\n"resolve": { "js": { "ui": "//ui" } } }\n',
  };
  const planOf = (more: Files) => sandbox({ ...STALE, ...more }).run(["--check", "--json"]);
  const clean = planOf(files);
  expect(clean.status).toBe(1);
  expect(
    planOf(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, encode(text)]))),
  ).toEqual(clean);
});

test("outside a workspace, deplark says what it looked for", () => {
  const options = { cwd: temporaryDirectory(), env: sandbox({}).env, encoding: "utf8" } as const;
  const { status, stderr } = spawnSync(process.execPath, [DEPLARK], options);
  expect(stderr).toMatch(/no MODULE\.bazel, REPO\.bazel or WORKSPACE/);
  expect(status).toBe(2);
});

test("a source that is too long to parse costs only its own rule", () => {
  const filler = "export const x = 1;\n".repeat(450_000);
  const workspace = sandbox({
    ...STALE,
    ...library("early", `import "../auth";\n${filler}`, ["//cart"]),
    ...library("late", `${filler}import "../auth";\n`, ["//cart"]),
    "ml/BUILD.bazel": 'ocaml_module(name = "Big", struct = "big.ml")\n',
    "ml/big.ml": "let x = 1\n".repeat(550_000),
  });
  const { status, stderr } = workspace.run();
  expect(status).toBe(3);
  expect(stderr).toContain("late/index.ts:1:1: error: the file is longer than 8 MiB");
  expect(stderr).toContain("ml/big.ml:1:1: error: the file is longer than 5 MiB");
  expect(workspace.read("early/BUILD.bazel")).toMatch(/auth.*cart/s);
  expect(workspace.read("late/BUILD.bazel")).toContain("//cart");
  expect(workspace.read("app/BUILD.bazel")).toBe(FIXED);
});
