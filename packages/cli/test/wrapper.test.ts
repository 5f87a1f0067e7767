import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ARCHIVE, NPM_VARIABLES, packedArchive } from "./archive.ts";
import { bazelIn, offline, requireProgram } from "./programs.ts";
import { DEPLARK, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

const RELEASED = join(PROJECT, "fixtures/released");

const library = (name: string) =>
  `load("@rules//:defs.bzl", "ts_project")\n\nts_project(name = "${name}", srcs = ["index.ts"])\n`;

/** Two stale packages, with deplark installed as npm would link it. */
function staleWorkspace() {
  const workspace = sandbox({
    WORKSPACE: "",
    "lib/BUILD.bazel": library("lib"),
    "lib/index.ts": "export {};\n",
    "my app/BUILD.bazel": library("app"),
    "my app/index.ts": 'import "../lib";\n',
    "other/BUILD.bazel": library("other"),
    "other/index.ts": 'import "../lib";\n',
  });
  fs.mkdirSync(join(workspace.root, "node_modules/.bin"), { recursive: true });
  fs.symlinkSync(DEPLARK, join(workspace.root, "node_modules/.bin/deplark"));
  return workspace;
}

const sources = [...fs.readdirSync(RELEASED), "init"];

test.for(sources)("the Bazel targets of %s update and check deps", (source, context) => {
  requireProgram(context, "bazel", "bazel-bootstrap");
  const workspace = staleWorkspace();
  const { root } = workspace;
  if (source === "init") workspace.run(["init"]);
  else fs.cpSync(join(RELEASED, source), root, { recursive: true });
  // From inside a package, "." is that package.
  const bazel = bazelIn(join(root, "my app"));
  const check = () => bazel("test", offline(), "--test_output=errors", "//:update-deps.check");

  const part = bazel("run", "//:update-deps", "--", ".", "../my app");
  expect(part.status, part.stderr).toBe(0);
  expect(workspace.read("my app/BUILD.bazel")).toContain('deps = ["//lib"]');
  expect(workspace.read("other/BUILD.bazel")).toBe(library("other"));

  const launcher = fs.realpathSync(join(root, "bazel-bin/update-deps.sh"));
  const launch = (env: object, ...args: string[]) =>
    spawnSync(launcher, args, {
      env: { ...workspace.env, BUILD_WORKSPACE_DIRECTORY: root, ...env },
      encoding: "utf8",
    });
  expect(launch({ BUILD_WORKING_DIRECTORY: join(root, "my app") }).status).toBe(0);
  expect(workspace.read("other/BUILD.bazel")).toContain('deps = ["//lib"]');

  const passed = check();
  expect(passed.status, passed.stdout + passed.stderr).toBe(0);

  // No declared input changes, so only a test that is never cached can notice this.
  workspace.write({ "other/BUILD.bazel": library("other") });
  const failed = check();
  expect(failed.status, failed.stderr).toBe(3);
  expect(failed.stdout).toMatch(/\+ \/\/lib +other\/index.ts:1/);
  expect(failed.stdout).toContain("To fix them: bazel run //:update-deps\n");
  expect(workspace.read("other/BUILD.bazel")).toBe(library("other"));

  const noNode = launch({ PATH: temporaryDirectory() });
  expect(noNode.status).toBe(2);
  expect(noNode.stderr).toMatch(/^\/\/:update-deps: deplark needs Node.js, and node is not on/);

  const onlyNode = temporaryDirectory();
  fs.symlinkSync(process.execPath, join(onlyNode, "node"));
  const notInstalled = launch({ PATH: onlyNode, BUILD_WORKSPACE_DIRECTORY: temporaryDirectory() });
  expect(notInstalled.status).toBe(2);
  expect(notInstalled.stderr).toContain("Run npm install or pnpm install.");

  // Bazel 4 itself refuses a root with a space, which later versions allow.
  const spaced = join(temporaryDirectory(), "it's my repo");
  fs.renameSync(staleWorkspace().root, spaced);
  expect(launch({ BUILD_WORKSPACE_DIRECTORY: spaced }, "--check").status).toBe(1);

  fs.copyFileSync(join(root, "BUILD.bazel"), join(spaced, "BUILD.bazel"));
  const runfiles = temporaryDirectory();
  fs.symlinkSync(join(spaced, "BUILD.bazel"), join(runfiles, "BUILD.bazel"));
  const asTest = spawnSync(join(root, "bazel-bin/update-deps.check.sh"), {
    cwd: runfiles,
    env: workspace.env,
    encoding: "utf8",
  });
  expect(asTest.stdout).toContain("Would update 2 rules");
});

test("without a package.json, the targets install the newest archive once", (context) => {
  requireProgram(context, "bazel", "bazel-bootstrap");
  const workspace = staleWorkspace();
  const { root, env } = workspace;
  fs.rmSync(join(root, "node_modules"), { recursive: true });
  workspace.write({ [ARCHIVE]: packedArchive(), "deplark-0.0.9.tgz": "An older archive." });
  expect(workspace.run(["init"]).stderr).toBe("");
  const limits = '"update-deps", size = "small", timeout = "long"';
  workspace.write({
    "BUILD.bazel": workspace.read("BUILD.bazel").replace('"update-deps"', limits),
  });
  const bazel = bazelIn(root, { ...env, ...NPM_VARIABLES });

  const first = bazel("run", "//:update-deps");
  expect(first.status, first.stderr).toBe(0);
  expect(first.stderr).toContain(`installing ${join(root, ARCHIVE)}`);
  expect(workspace.read("other/BUILD.bazel")).toContain('deps = ["//lib"]');
  expect(fs.existsSync(join(root, "node_modules"))).toBe(false);

  // Bazel 4 passes on no variable by itself. The filters leave no test unless both limits arrived.
  const flags = ["--test_env=XDG_CACHE_HOME", "--test_output=all", offline()];
  const filters = ["--test_size_filters=small", "--test_timeout_filters=long"];
  const check = bazel("test", ...flags, ...filters, "//:update-deps.check");
  expect(check.status, check.stdout + check.stderr).toBe(0);
  expect(check.stdout).toContain("All deps are up to date.");
  expect(check.stdout).not.toContain("installing");

  workspace.write({ [ARCHIVE]: "Other bytes under the same name." });
  const broken = spawnSync(join(root, "bazel-bin/update-deps.sh"), {
    env: { ...env, ...NPM_VARIABLES, BUILD_WORKSPACE_DIRECTORY: root },
    encoding: "utf8",
  });
  expect([broken.status, broken.stderr]).toEqual([2, expect.stringMatching(/npm cannot install/)]);
  expect(fs.readdirSync(join(env.XDG_CACHE_HOME, "deplark-installs"))).toHaveLength(1);
});
