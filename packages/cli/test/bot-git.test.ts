import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listen, TOKEN } from "./bot-github.ts";
import { BRANCH, library, scene, STALE } from "./bot-scene.ts";
import { sandbox, temporaryDirectory } from "./sandbox.ts";

test("the user's checkout is neither read nor touched, even from a hook", async () => {
  const { bot, clone, temporary, local, remote, push } = await scene();
  local("checkout", "-b", "feature");
  fs.writeFileSync(join(clone, "app/main.ts"), 'import "../cart";\n');
  fs.writeFileSync(join(clone, "staged"), "");
  local("add", "staged");
  for (const hook of ["post-checkout", "pre-commit", "pre-push"]) {
    fs.writeFileSync(join(clone, ".git/hooks", hook), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  }
  push({ README: "newer than the clone\n" });
  const state = () => [
    ...["HEAD", "index", "config"].map((name) => fs.readFileSync(join(clone, ".git", name))),
    ...["app/main.ts", "app/BUILD.bazel"].map((name) => fs.readFileSync(join(clone, name))),
    local("worktree", "list"),
    local("rev-parse", "--branches", "origin/main"),
  ];
  const before = state();
  const env = { GIT_DIR: join(clone, ".git"), GIT_INDEX_FILE: join(clone, ".git/index") };
  expect((await bot([], { env })).status).toBe(0);
  expect(state()).toEqual(before);
  expect(fs.readdirSync(temporary)).toEqual([]);
  expect(remote("diff", "--name-only", "main", BRANCH)).toBe("app/BUILD.bazel");
});

test("a workspace in a subdirectory keeps its bytes, and has a branch of its own", async () => {
  const windows = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const files = { ...STALE, WORKSPACE: "", "app/BUILD.bazel": windows(STALE["app/BUILD.bazel"]) };
  const entries = Object.entries(files).map(([path, text]) => [`my [ws]/${path}`, text]);
  const { bot, clone, local, remote, pulls } = await scene(Object.fromEntries(entries));
  local("config", "core.autocrlf", "true");
  local("config", "user.name", "Nightly");
  expect((await bot([], { cwd: join(clone, "my [ws]/auth") })).status).toBe(0);
  const { head, body } = pulls[0];
  expect(head).toBe(`${BRANCH}-my-ws`);
  expect(body).toContain("relative to `my [ws]/`");
  expect(remote("log", "-1", "--format=%an", head)).toBe("Nightly");
  const blob = `${head}:my [ws]/app/BUILD.bazel`;
  const expected = windows(library("app", ["//auth"]));
  expect(remote("cat-file", "-p", blob)).toBe(expected.trim());
  expect(Number(remote("cat-file", "-s", blob))).toBe(Buffer.byteLength(expected));
});

test.each(["deplark", `${BRANCH}/mine`])(
  "a branch named %s is in the way, and the advice gets past it",
  async (rival) => {
    const { bot, remote, pulls } = await scene();
    remote("branch", rival, "main");
    const { status, stderr } = await bot();
    expect([status, pulls]).toEqual([3, []]);
    expect(stderr).toContain(`origin has a branch named ${rival} and`);
    const advice = /--branch \S+/.exec(stderr)?.[0] ?? "";
    expect((await bot(advice.split(" "))).stdout).toMatch(/^Opened /);
  },
);

test("a fresh shallow clone knows the bot's commit without fetching the history", async () => {
  const { bot, bare, gitIn, push, pulls, remote, tipOf } = await scene();
  const oldest = tipOf("main");
  async function nightly() {
    const cwd = temporaryDirectory();
    gitIn(cwd)("clone", "--depth=1", `file://${bare}`, ".");
    const { stdout } = await bot([], { cwd });
    expect(() => gitIn(cwd)("cat-file", "-e", oldest)).toThrow();
    return stdout;
  }
  push({});
  expect(await nightly()).toMatch(/^Opened/);
  push({});
  expect(await nightly()).toMatch(/^Nothing is new/);
  const base = push({ "app/main.ts": "" });
  expect(await nightly()).toMatch(/^Updated/);
  expect([pulls.length, remote("rev-parse", `${BRANCH}^`)]).toEqual([1, base]);
});

test("sources outside a sparse checkout keep their deps", async () => {
  const { bot, local, pulls } = await scene({ ...STALE, "app/more/x.ts": 'import "../../cart";' });
  local("sparse-checkout", "set", "--no-cone", "/*", "!/app/more/");
  await bot();
  expect(pulls[0].body).toContain("1 added, 0 removed");
});

test("sources in a submodule keep their deps, whether it is checked out or not", async () => {
  const { bot, author, bare, gitIn, local, remote, pulls } = await scene({
    ...STALE,
    "auth/BUILD.bazel": library("auth", ["//cart"]),
  });
  const { root } = sandbox({
    "x.ts": 'import "../../cart";\n',
    "own/BUILD.bazel": library("own"),
    "own/y.ts": 'import "../../../cart";\n',
  });
  fs.rmSync(join(root, "MODULE.bazel"));
  for (const args of ["init", "add -A", "commit -m Begin"]) gitIn(root)(...args.split(" "));
  author("submodule", "add", root, "app/vendor");
  author("commit", "-m", "Vendor");
  author("push", bare, "main");

  expect((await bot()).stderr).toContain("submodule is not checked out");
  expect(pulls[0].body).toContain("1 added, 0 removed");

  local("pull");
  local("submodule", "update", "--init");
  expect((await bot()).stderr).toMatch(/own\/BUILD.bazel.*it is in a submodule/);
  expect(remote("diff", "--name-only", "main", BRANCH)).toBe("app/BUILD.bazel\nauth/BUILD.bazel");
  expect(remote("show", `${BRANCH}:app/BUILD.bazel`)).toContain("//cart");
  expect(local("status", "--porcelain")).toBe("");
});

test("nothing is written through a link that leaves the worktree", async () => {
  const { bot, author, bare, pulls } = await scene({
    ...STALE,
    "BUILD.bazel": "# deplark:follow linked\n",
  });
  const outside = sandbox({ "x/BUILD.bazel": library("x"), "x/a.ts": 'import "../auth";\n' });
  fs.symlinkSync(join(outside.root, "x"), join(author("rev-parse", "--show-toplevel"), "linked"));
  author("add", "-A");
  author("commit", "-m", "Link");
  author("push", bare, "main");
  await bot();
  expect(pulls[0].body).toContain("behind a symbolic link");
  expect(outside.read("x/BUILD.bazel")).toBe(library("x"));
});

test("the worktree of a killed run is removed by the next, and the user's own stay", async () => {
  const { bot, local, temporary } = await scene();
  const dead = execFileSync("sh", ["-c", "echo $$"]).toString().trim();
  for (const name of [`deplark-bot-${dead}-abcdef`, "mine"]) {
    local("worktree", "add", "--detach", join(temporary, name));
  }
  await bot(["--dry-run"]);
  expect(fs.readdirSync(temporary)).toEqual(["mine"]);
  expect(local("worktree", "list")).not.toContain("deplark-bot");
});

test("git gets the token over HTTP, but in no argument, file or configuration", async () => {
  const { bot, clone, local, origin, pulls, push } = await scene();
  const spy = temporaryDirectory();
  const real = execFileSync("sh", ["-c", "command -v git"]).toString().trim();
  const script = `#!/bin/sh\n{ echo "$@"; env | grep ^GIT_; } >>"${spy}/log"\nexec ${real} "$@"\n`;
  fs.writeFileSync(join(spy, "git"), script, { mode: 0o755 });
  local("remote", "set-url", "origin", `${origin}/acme/shop.git`);
  local("config", "credential.helper", `store --file=${spy}/stored`);
  push({});
  const env = { PATH: `${spy}:${process.env.PATH}`, GITHUB_REPOSITORY: "" };
  expect(await bot([], { env })).toMatchObject({ status: 0, stderr: "Checked 3 rules.\n" });

  // What actions/checkout leaves behind gives way to the token that the bot was given.
  local("config", `http.${origin}/.extraheader`, `AUTHORIZATION: basic ${btoa("x:other")}`);
  push({ "app/main.ts": "" });
  expect((await bot([], { env })).stdout).toMatch(/^Updated/);

  expect(pulls).toHaveLength(1);
  expect(fs.readdirSync(spy).sort()).toEqual(["git", "log"]);
  const seen = [join(spy, "log"), join(clone, ".git/config")].map((path) => fs.readFileSync(path));
  expect(seen.join()).toContain("push");
  expect(seen.join()).not.toContain(TOKEN);
  expect(seen.join()).not.toContain(btoa(`x-access-token:${TOKEN}`));
});

test("a git server that is not the API's does not get the token", async () => {
  const { bot, local, origin } = await scene();
  const seen = [];
  const other = await listen((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(401, { "www-authenticate": 'Basic realm="x"' }).end();
  });
  expect(other).not.toBe(origin);
  local("remote", "set-url", "origin", `${other}/acme/shop.git`);
  expect(await bot()).toMatchObject({ status: 3, stderr: expect.stringMatching(/cannot read/) });
  expect(new Set(seen)).toEqual(new Set([undefined]));
});
