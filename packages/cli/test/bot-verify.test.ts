import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { TOKEN } from "./bot-github.ts";
import { BRANCH, library, scene, STALE } from "./bot-scene.ts";
import { temporaryDirectory } from "./sandbox.ts";

const VERIFY = ["--verify-command", "sh check.sh"];

const withCheck = (script: string) => ({
  ...STALE,
  "app/BUILD.bazel": library("app", ["//cart", "//plot"]),
  "plot/BUILD.bazel": library("plot"),
  "plot/index.ts": "export const plot = 1;\n",
  "check.sh": script,
});

test("the pull request says what was run and what was put back, and the check gets no token", async () => {
  const seen = join(temporaryDirectory(), "seen");
  const { bot, remote, pulls, temporary } = await scene(
    withCheck(
      `{ env; git config --list; } >>'${seen}'; touch made-by-check; grep -q //cart app/BUILD.bazel`,
    ),
  );
  const env = { GH_TOKEN: "another-token", COPY: `Bearer ${TOKEN}`, HARMLESS: "yes" };
  const first = await bot(VERIFY, { env });
  expect(first.status, first.stderr).toBe(0);

  expect(remote("show", `${BRANCH}:app/BUILD.bazel`)).toContain(
    '"//cart",  # keep: sh check.sh fails without it',
  );
  expect(remote("diff", "--name-only", "main", BRANCH)).toBe("app/BUILD.bazel");
  expect(pulls[0].body).toContain(
    "1 added, 1 removed, 1 put back.\n\nThese changes pass `sh check.sh`",
  );
  expect(pulls[0].body).toContain(
    "- Put back `//cart` with `# keep: sh check.sh fails without it`",
  );
  expect(readFileSync(seen, "utf8")).toContain("HARMLESS=yes");
  expect(readFileSync(seen, "utf8")).not.toMatch(new RegExp(`${TOKEN}|another-token`));
  expect(readdirSync(temporary)).toEqual([]);

  expect((await bot(VERIFY)).stdout).toMatch(/^Nothing is new/);
});

test("if the check fails, only the additions are proposed, and its output stays out of the pull request", async () => {
  const { bot, remote, pulls } = await scene(withCheck("echo private-detail; exit 1"));
  const { status, stderr } = await bot(VERIFY);
  expect(status).toBe(3);
  expect(stderr).toContain("| private-detail");
  expect(remote("show", `${BRANCH}:app/BUILD.bazel`)).toMatch(/auth.*cart.*plot/s);
  expect(pulls[0].body).toContain("The check, `sh check.sh`, stopped with an error.");
  expect(pulls[0].body).not.toContain("private-detail");
});

test("the bot refuses a check that could read the token, and publishes nothing after an interruption", async () => {
  const { bot, local, pulls, tipOf, temporary } = await scene(withCheck(""));
  const interrupted = await bot(["--verify-command", "kill -INT $PPID; sleep 600; true"]);
  expect(interrupted.status).toBe(130);
  expect(readdirSync(temporary)).toEqual([]);

  const inCommand = await bot(["--verify-command", `T=${TOKEN} sh check.sh`]);
  expect(inCommand).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("has the token in it"),
  });

  local(
    "config",
    "http.https://github.invalid/.extraheader",
    `AUTHORIZATION: basic ${btoa(`x-access-token:${TOKEN}`)}`,
  );
  const inConfig = await bot(VERIFY);
  expect(inConfig).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("persist-credentials: false"),
  });
  expect([pulls, tipOf(BRANCH)]).toEqual([[], ""]);
});
