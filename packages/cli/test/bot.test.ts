import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TOKEN } from "./bot-github.ts";
import { BRANCH, library, scene, STALE } from "./bot-scene.ts";

const BOTH = { "app/main.ts": 'import "../auth";\nimport "../cart";\n' };
const FIXED = {
  "app/BUILD.bazel": library("app", ["//auth"]),
  "app/main.ts": STALE["app/main.ts"],
};

test("one pull request is opened, left alone, updated in place and closed", async () => {
  const { bot, pulls, calls, origin, remote, push, tipOf } = await scene();
  const url = `${origin}/acme/shop/pull/1`;
  expect(await bot()).toEqual({
    status: 0,
    stdout: `Opened ${url}\n`,
    stderr: "Checked 3 rules.\n",
  });
  expect(pulls).toMatchObject([{ head: BRANCH, base: "main", state: "open" }]);
  expect(pulls[0].body).toContain("Add `//auth`: `app/main.ts:1` imports `../auth`");
  expect(pulls[0].body).toContain("Remove `//cart`: no longer needed");
  expect(remote("diff", "--name-only", "main", BRANCH)).toBe("app/BUILD.bazel");
  expect(remote("show", `${BRANCH}:app/BUILD.bazel`)).toBe(library("app", ["//auth"]).trim());

  const first = tipOf(BRANCH);
  push({ README: "The base moves on.\n" });
  pulls[0].body = pulls[0].body.replaceAll("\n", "\r\n");
  calls.length = 0;
  expect((await bot()).stdout).toBe(`Nothing is new for ${url}\n`);
  expect([tipOf(BRANCH), calls]).toEqual([first, ["GET"]]);

  push({ "app/main.ts": '\nimport "../auth";\n' });
  expect((await bot()).stdout).toBe(`Updated ${url}\n`);
  expect(tipOf(BRANCH)).toBe(first);
  expect(pulls[0].body).toContain("`app/main.ts:2`");

  const base = push(BOTH);
  expect((await bot()).stdout).toBe(`Updated ${url}\n`);
  expect(remote("rev-parse", `${BRANCH}^`)).toBe(base);
  expect(pulls[0].body).not.toContain("Remove");

  push(FIXED);
  expect(await bot()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Closed/) });
  expect([pulls.map(({ state }) => state), tipOf(BRANCH)]).toEqual([["closed"], ""]);
  expect((await bot()).stdout).toBe("No changes to propose.\n");

  push({ ...STALE, ...BOTH });
  expect((await bot()).stdout).toMatch(/^Opened .*\/2\n/);
});

test.each([
  ["adds a commit", ["-m", "Mine"]],
  ["amends the bot's commit", ["--amend", "--no-edit"]],
])("the branch is left alone once a person %s", async (_, flags) => {
  const { bot, pulls, push, tipOf } = await scene();
  await bot();
  const theirs = push({ NOTES: "mine\n" }, BRANCH, ...flags);
  const before = structuredClone(pulls);
  push(BOTH);
  expect(await bot()).toMatchObject({ status: 3, stdout: expect.stringMatching(/did not make/) });
  push(FIXED);
  expect(await bot()).toMatchObject({ status: 0, stdout: expect.stringMatching(/did not make/) });
  expect([tipOf(BRANCH), pulls]).toEqual([theirs, before]);

  // Once it is merged, the branch is the bot's again.
  Object.assign(pulls[0], { state: "closed", merged: true, sha: theirs });
  push(STALE);
  expect((await bot()).stdout).toMatch(/^Opened .*\/2\n/);
});

test("a commit that a person puts under the bot's is safe", async () => {
  const { bot, author, bare, push, tipOf } = await scene();
  await bot();
  author("fetch", bare, BRANCH);
  author("commit", "--allow-empty", "-m", "Mine");
  author("cherry-pick", "FETCH_HEAD");
  author("push", "--force", bare, `HEAD:${BRANCH}`);
  const theirs = tipOf(BRANCH);
  push(BOTH);
  expect([(await bot()).status, tipOf(BRANCH)]).toEqual([3, theirs]);
});

test("a push that arrives while the bot runs is safe", async () => {
  const { bot, faults, push, tipOf } = await scene();
  await bot();
  push(BOTH);
  let theirs;
  faults.GET.push((proceed) => {
    theirs = push({ NOTES: "mine\n" }, BRANCH);
    return proceed();
  });
  expect(await bot()).toMatchObject({ status: 3, stderr: expect.stringMatching(/cannot push/) });
  expect(tipOf(BRANCH)).toBe(theirs);
});

test("a branch that was never the bot's is not touched", async () => {
  const { bot, pulls, remote, tipOf } = await scene();
  remote("branch", "develop", "main");
  const sha = tipOf("develop");
  pulls.push({ number: 1, head: "develop", base: "main", body: "", state: "closed", merged: true });
  expect([(await bot(["--branch=develop"])).status, tipOf("develop")]).toEqual([3, sha]);
});

test("changes that a person turned down are not proposed again, but new ones are", async () => {
  const { bot, pulls, push } = await scene();
  await bot();
  pulls[0].state = "closed";
  expect(await bot()).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Someone/) });
  push(BOTH);
  await bot();
  expect(pulls.map(({ state }) => state)).toEqual(["closed", "open"]);
});

test("what could not be resolved is listed, and an unreadable file closes nothing", async () => {
  const { bot, pulls, push, tipOf } = await scene({ ...STALE, "cart/x.ts": 'import "./gone";\n' });
  expect((await bot()).status).toBe(3);
  expect(pulls[0].body).toMatch(/Could not be resolved\n\n- `cart\/x.ts:1`, error: `.*gone/);
  expect((await bot(["--allow-unresolved"])).status).toBe(0);

  push({ "app/BUILD.bazel": "ts_project(" });
  expect(await bot()).toMatchObject({ status: 3, stdout: expect.stringMatching(/^Left .* open/) });
  push({ "app/BUILD.bazel": "# deplark:exclud x\n" });
  expect(await bot()).toMatchObject({ status: 2, stdout: "" });
  expect(pulls[0].state).toBe("open");

  push(FIXED);
  await bot();
  expect([pulls[0].state, tipOf(BRANCH)]).toEqual(["closed", ""]);
});

test("--dry-run needs no token, changes nothing, and prints the very body", async () => {
  const { bot, calls, pulls, local, tipOf } = await scene();
  const env = { GITHUB_TOKEN: "" };
  const dry = await bot(["--dry-run"], { env });
  expect([dry.status, calls, tipOf(BRANCH)]).toEqual([0, [], ""]);
  await bot();
  expect(dry.stdout).toBe(pulls[0].body);

  local("remote", "remove", "origin");
  const offline = await bot(["--dry-run", "--add-only", "app"], { env });
  expect(offline.stdout).toContain("1 added, 0 removed");
  expect(offline.stderr).toContain("the plan for HEAD");
});

test("--base, --branch, --remote and --repository choose the places", async () => {
  const { bot, pulls, local, remote, push } = await scene();
  remote("branch", "release", "main");
  push(FIXED);
  local("remote", "rename", "origin", "upstream");
  const flags = ["--remote=upstream", "--repository=acme/shop", "--branch=deps/#1"];
  const env = { GITHUB_TOKEN: "", GH_TOKEN: TOKEN };
  await bot([...flags, "--base=release"], { env: { ...env, GITHUB_REPOSITORY: "other/one" } });
  expect(pulls).toMatchObject([{ head: "deps/#1", base: "release" }]);

  const clash = await bot(flags);
  expect(clash).toMatchObject({ status: 2, stderr: expect.stringMatching(/another --branch/) });
  expect(pulls[0].state).toBe("open");
});

test("bad usage is named, and nothing is sent", async () => {
  const { bot, calls, clone, temporary } = await scene();
  fs.mkdirSync(join(clone, "new"));
  const cases: [string[], object, string][] = [
    [[], { GITHUB_TOKEN: "" }, "set GITHUB_TOKEN or GH_TOKEN"],
    [["--remote=nope"], {}, "no remote named nope"],
    [["--base=nope"], {}, "origin has no branch named nope"],
    [["--branch=main"], {}, "must not be the base"],
    [["--branch=--force"], {}, "not a valid name"],
    [["--repo_root=new"], {}, "the base branch has no directory new/"],
    [[`--repo_root=${temporary}`], {}, "cannot find the git repository"],
    [[], { PATH: "/nowhere" }, "cannot run git"],
  ];
  for (const [args, env, says] of cases) {
    const run = await bot(args, { env });
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(says) });
  }
  expect(calls).toEqual([]);
});
