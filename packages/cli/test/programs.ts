// The real programs that tests hold deplark against.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

/** The binary inside `@bazel/buildifier` or `@bazel/buildozer`, which starts faster than its wrapper. */
export function buildtool(name: "buildifier" | "buildozer"): string {
  const system = process.platform === "win32" ? "windows" : process.platform;
  const cpu = process.arch === "x64" ? "amd64" : process.arch;
  const ending = system === "windows" ? ".exe" : "";
  return join(PROJECT, "node_modules/@bazel", name, `${name}-${system}_${cpu}${ending}`);
}

/** The text as buildifier formats a BUILD file. */
export function buildifier(text: string): string {
  const run = spawnSync(buildtool("buildifier"), ["-type=build"], {
    input: text,
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(`buildifier failed: ${run.stderr}`);
  return run.stdout;
}

/** Skips the test, saying why, if a program is not on the PATH. */
export function requireProgram(
  context: TestContext,
  program: string,
  debianPackage?: string,
): void {
  const isMissing = spawnSync("sh", ["-c", 'command -v "$0"', program]).status !== 0;
  const source = debianPackage === undefined ? "" : `; Debian has it in ${debianPackage}`;
  context.skip(isMissing, `${program} is not installed${source}`);
}

/** Runs Bazel with no server left behind. Debian's needs the system rc file to find itself. */
export function bazelIn(root: string, env?: NodeJS.ProcessEnv) {
  const startup = ["--batch", "--nohome_rc", `--output_user_root=${temporaryDirectory()}`];
  const quick = ["--host_jvm_args=-XX:TieredStopAtLevel=1", "--host_jvm_args=-XX:+UseSerialGC"];
  return (...args: string[]) =>
    spawnSync("bazel", [...startup, ...quick, ...args], { cwd: root, env, encoding: "utf8" });
}

/** For any test at all, Bazel 4 downloads its coverage tools unless this flag gives it some. */
export function offline(): string {
  const { root } = sandbox({
    WORKSPACE: "",
    BUILD: `package(default_visibility = ["//visibility:public"])
filegroup(name = "coverage_report_generator", srcs = ["WORKSPACE"])
filegroup(name = "lcov_merger", srcs = ["WORKSPACE"])`,
  });
  return `--override_repository=remote_coverage_tools=${root}`;
}
