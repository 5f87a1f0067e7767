// A bare remote, a person who pushes to it, and a clone in which the bot runs.
import { execFile, execFileSync } from "node:child_process";
import { devNull } from "node:os";
import { join } from "node:path";
import { mockGitHub, TOKEN } from "./bot-github.ts";
import { DEPLARK, type Files, sandbox, temporaryDirectory } from "./sandbox.ts";

export const BRANCH = "deplark/update-deps";

export function library(name: string, deps: string[] = []): string {
  const attribute = deps.length > 0 ? `    deps = ${JSON.stringify(deps)},\n` : "";
  return `load("@aspect_rules_ts//ts:defs.bzl", "ts_project")

ts_project(
    name = "${name}",
    srcs = glob(["**/*.ts"]),
    visibility = ["//visibility:public"],
${attribute})
`;
}

/** //app needs //auth, and has //cart instead. */
export const STALE = {
  "app/BUILD.bazel": library("app", ["//cart"]),
  "app/main.ts": 'import "../auth";\n',
  "auth/BUILD.bazel": library("auth"),
  "auth/index.ts": "export const auth = 1;\n",
  "cart/BUILD.bazel": library("cart"),
  "cart/index.ts": "export const cart = 1;\n",
};

export async function scene(files: Files = STALE) {
  const person = sandbox(files);
  const [server, clone, temporary] = [1, 2, 3].map(temporaryDirectory);
  const bare = join(server, "acme/shop.git");
  const env = { ...person.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };

  function gitIn(cwd: string) {
    const settings = ["user.name=A", "user.email=a@example.com", "protocol.file.allow=always"];
    const options = settings.flatMap((setting) => ["-c", setting]);
    return (...args: string[]) =>
      execFileSync("git", [...options, ...args], { cwd, env, stdio: "pipe" })
        .toString()
        .trim();
  }
  const [author, remote, local] = [person.root, bare, clone].map(gitIn);
  const tipOf = (branch: string) =>
    remote("for-each-ref", "--format=%(objectname)", `refs/heads/${branch}`);

  /** The person commits files on top of a branch of the remote, and pushes. */
  function push(more: Files, branch = "main", ...commitFlags: string[]): string {
    author("fetch", bare, branch);
    author("reset", "--hard", "FETCH_HEAD");
    person.write(more);
    author("add", "-A");
    author("commit", "--allow-empty", ...(commitFlags.length > 0 ? commitFlags : ["-m", "Work"]));
    author("push", "--force", bare, `HEAD:${branch}`);
    return tipOf(branch);
  }

  author("init", "--bare", "-b", "main", bare);
  author("init", "-b", "main");
  author("add", "-A");
  author("commit", "-m", "Begin");
  author("push", bare, "main");
  local("clone", bare, ".");
  const github = await mockGitHub(server, tipOf);

  /** Runs a program that may start the bot, always against the API on the loopback interface. */
  function run(program: string, args: string[], options: { cwd?: string; env?: object }) {
    const variables = {
      ...env,
      TMPDIR: temporary,
      GITHUB_TOKEN: TOKEN,
      GITHUB_REPOSITORY: "acme/shop",
      ...options.env,
      GITHUB_API_URL: `${github.origin}/api/v3`,
      no_proxy: "127.0.0.1",
    };
    return new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
      const how = { cwd: options.cwd ?? clone, env: variables };
      execFile(program, args, how, (error, stdout, stderr) => {
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr });
      });
    });
  }

  function bot(args: string[] = [], options: { cwd?: string; env?: object } = {}) {
    return run(process.execPath, [DEPLARK, "bot", ...args], options);
  }

  const places = { bare, clone, temporary };
  return { ...places, ...github, person, gitIn, author, remote, local, tipOf, push, run, bot };
}
