import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEPLARK, PROJECT, sandbox } from "./sandbox.ts";

const library = (name: string, more = "") =>
  `load("@rules//:defs.bzl", "ts_project")\n\nts_project(name = "${name}", srcs = ["a.ts"]${more})\n`;

function stale(directory: string, source = 'import "../lib/a";\n') {
  return sandbox({
    "lib/BUILD.bazel": library("lib", ', visibility = ["//visibility:public"]'),
    "lib/a.ts": "export {};\n",
    "old/BUILD.bazel": library("old"),
    "old/a.ts": "export {};\n",
    [`${directory}/BUILD.bazel`]: library("app", ', deps = ["//old"]'),
    [`${directory}/a.ts`]: source,
  });
}

const CHECK = ["--check", "--format", "github"];
const commandsIn = (text: string) => text.split("\n").filter((line) => /^\s*::/.test(line));

test("a stale rule is an error at its line, and nothing is written", () => {
  const workspace = stale("app");
  const before = workspace.snapshot();
  const { status, stdout } = workspace.run(CHECK);
  expect(status).toBe(1);
  expect(commandsIn(stdout)).toEqual([
    "::error file=app/BUILD.bazel,line=3,col=1,title=Stale deps in //app::" +
      "Add //lib, for app/a.ts:1%0ARemove //old",
  ]);
  expect(workspace.snapshot()).toEqual(before);
});

test("an updated rule is a notice, and a clean run has no annotation", () => {
  const workspace = stale("app");
  expect(workspace.run(["--format", "github"]).stdout).toMatch(/^::notice .*title=Updated deps/);
  const { status, stdout } = workspace.run(CHECK);
  expect([status, commandsIn(stdout)]).toEqual([0, []]);
});

test("paths start at the top of the checkout", () => {
  const workspace = stale("app");
  const { stdout } = workspace.run(CHECK, {
    env: { GITHUB_WORKSPACE: join(workspace.root, "..") },
  });
  expect(stdout).toMatch(/^::error file=deplark-test-\w+\/app\/BUILD.bazel,/);
});

test("names and imports from the repository stay text", () => {
  const workspace = stale("a,b%", 'import "./x\\n::warning::y%0A";\n');
  const { status, output } = workspace.run(CHECK);
  expect(status).toBe(3);
  const [only, ...others] = commandsIn(output);
  expect(others).toEqual([]);
  expect(only).toMatch(
    /^::error file=a%2Cb%25\/a.ts,line=1,col=8,title=deplark%3A unresolved-import::/,
  );
  expect(only).toContain("y%250A");
});

test("a problem comes before the stale rules, of which GitHub shows only the first ten", () => {
  const workspace = stale("app");
  workspace.write({ "z/BUILD.bazel": library("z"), "z/a.ts": 'import "./gone";\n' });
  expect(commandsIn(workspace.run(CHECK).stdout)).toEqual([
    expect.stringMatching(/^::error file=z\/a.ts,.*unresolved-import/),
    expect.stringMatching(/^::error file=app\/BUILD.bazel,.*Stale deps/),
  ]);
});

test("a file's name is no command in the plain output either", () => {
  const workspace = sandbox({
    "BUILD.bazel": library("app").replace('["a.ts"]', 'glob(["*.ts"])'),
    "##[error]a.ts": 'import "./lib/a";\nimport "./gone";\n',
    "lib/BUILD.bazel": library("lib", ', visibility = ["//visibility:public"]'),
    "lib/a.ts": "export {};\n",
    " ::error::b/BUILD.bazel": "(",
  });
  const { stdout, stderr, output } = workspace.run(["--check"]);
  expect(stdout).toContain(String.raw`##\u005berror]a.ts:1 imports "./lib/a"`);
  expect(stderr).toContain(String.raw`##\u005berror]a.ts:2:8: error`);
  expect(stderr).toContain(String.raw` \u003a:error::b/BUILD.bazel:1`);
  expect(output).not.toMatch(/##\[|^\s*::/m);
});

test("the pre-commit hook of the docs stops a commit until deps are updated", () => {
  const page = readFileSync(join(PROJECT, "docs/ci.md"), "utf8");
  const [, hook = ""] = /```sh\n(#!\/bin\/sh\n.*?)```/s.exec(page) ?? [];
  const workspace = stale("app");
  const { root, env } = workspace;
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const git = (...args: string[]) =>
    spawnSync("git", [...identity, ...args], { cwd: root, env, encoding: "utf8" });
  git("init");
  git("add", ".");
  workspace.write({ ".git/hooks/pre-commit": hook });
  chmodSync(join(root, ".git/hooks/pre-commit"), 0o755);
  mkdirSync(join(root, "node_modules/.bin"), { recursive: true });
  symlinkSync(DEPLARK, join(root, "node_modules/.bin/deplark"));

  const refused = git("commit", "-m", "Stale");
  expect(refused.status).toBe(1);
  expect(refused.stderr).toContain("+ //lib");
  workspace.run();
  expect(git("commit", "-am", "Fresh").status).toBe(0);
});
