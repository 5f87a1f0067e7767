import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { DEPLARK, type Files, sandbox } from "./sandbox.ts";
import { FIXED, library, project, STALE } from "./typescript-workspace.ts";

async function watching(files: Files, ...args: string[]) {
  const workspace = sandbox(files);
  const { root: cwd, env } = workspace;
  const child = spawn(process.execPath, [DEPLARK, "--watch", ...args], { cwd, env });
  onTestFinished(() => void child.kill());
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  /** Waits for some words, and gives all that was printed since the last wait. */
  async function until(words: string): Promise<string> {
    await expect.poll(() => output, { timeout: 60_000, interval: 20 }).toContain(words);
    const printed = output;
    output = "";
    return printed;
  }
  await until("Watching for changes");
  return { ...workspace, child, until };
}

test("it updates at the start and after each save, and not after its own writes", async () => {
  const { root, write, read, until } = await watching(STALE);
  expect(read("app/BUILD.bazel")).toBe(FIXED);

  // Editors save by way of another file.
  write({ "app/.index.tmp": 'import "../cart";\n' });
  fs.renameSync(join(root, "app/.index.tmp"), join(root, "app/index.ts"));
  expect(await until("Updated 1 rule")).not.toContain("up to date");
  expect(read("app/BUILD.bazel")).toBe(project("app", "index.ts", ["//cart"]));

  write({ "app/BUILD.bazel": project("app", "index.ts") });
  expect(await until("Updated 1 rule")).not.toContain("up to date");
  expect(read("app/BUILD.bazel")).toBe(project("app", "index.ts", ["//cart"]));
});

test("it follows directories as they come and go, and retries what failed", async () => {
  const { root, write, read, until } = await watching(STALE);
  write({ "app/index.ts": 'import "../new/deep";\n' });
  await until("1 error");
  write(library("new/deep"));
  await until("Updated 1 rule");
  expect(read("app/BUILD.bazel")).toBe(project("app", "index.ts", ["//new/deep"]));

  write({ "new/deep/index.ts": 'import "../../auth";\n' });
  await until("+ //auth");
  fs.renameSync(join(root, "new"), join(root, "moved"));
  await until('cannot resolve "../new/deep"');
  write({ "moved/deep/index.ts": 'import "../../cart";\n' });
  await until("+ //cart");
});

test("it outlives a broken configuration, and heeds a new one", async () => {
  const { write, until } = await watching({ ...STALE, "deplark.json": '{"exclude": "app"}' });
  write({ "deplark.json": "{" });
  await until("deplark.json:1");
  write({ "deplark.json": "{}" });
  await until("+ //auth");
  write({ "app/index.ts": 'import "../cart";\n' });
  await until("+ //cart");
});

test("it keeps to the named directories and to --check, and ends with the workspace", async () => {
  const { root, child, write, read, until } = await watching(STALE, "--check", "cart");
  write({ "app/index.ts": "export {};\n", "cart/index.ts": 'import "../auth";\n' });
  expect(await until("Would update 1 rule")).not.toContain("//app");
  expect(read("cart/BUILD.bazel")).toBe(STALE["cart/BUILD.bazel"]);

  fs.rmSync(root, { recursive: true });
  await until("is gone");
  await expect.poll(() => child.exitCode, { timeout: 60_000 }).toBe(2);
});
