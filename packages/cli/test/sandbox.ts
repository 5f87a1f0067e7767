// Runs the built command on real files. Every test of behaviour makes its workspace here.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { onTestFinished } from "vitest";

export const PROJECT = join(import.meta.dirname, "../../..");
export const DEPLARK = join(PROJECT, "dist/deplark.js");

export type Files = Record<string, string | Buffer>;

/** A directory that goes when the test ends. */
export function temporaryDirectory(): string {
  const directory = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "deplark-test-")));
  onTestFinished(() => fs.rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** The environment of a user who has set nothing that deplark reads. */
export function cleanEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(([name]) => {
    return !/^(DEPLARK_|BUILD_WORK|GITHUB_|GH_|GIT_)/.test(name);
  });
  return { ...Object.fromEntries(kept), NO_COLOR: "1" };
}

/** A workspace on disk. It gets an empty `MODULE.bazel` unless it has a root file of its own. */
export function sandbox(files: Files) {
  const root = temporaryDirectory();
  const env = {
    ...cleanEnvironment(),
    XDG_CACHE_HOME: temporaryDirectory(),
    // No run here uses TLS, and parsing certificates can triple the time that Node takes to start.
    NODE_EXTRA_CA_CERTS: undefined,
  };

  function write(more: Files): void {
    for (const [path, content] of Object.entries(more)) {
      fs.mkdirSync(dirname(join(root, path)), { recursive: true });
      fs.writeFileSync(join(root, path), content);
    }
  }

  function run(args: string[] = [], options: { cwd?: string; env?: object; input?: string } = {}) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [DEPLARK, ...args], {
      cwd: join(root, options.cwd ?? ""),
      env: { ...env, ...options.env },
      input: options.input,
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** Every regular file, as Latin-1 so that equal strings mean equal bytes. */
  function snapshot(): Record<string, string> {
    const paths = fs
      .readdirSync(root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    return Object.fromEntries(
      paths.map((path) => [relative(root, path), fs.readFileSync(path, "latin1")]),
    );
  }

  write("WORKSPACE" in files ? files : { "MODULE.bazel": "", ...files });
  const read = (path: string): string => fs.readFileSync(join(root, path), "utf8");
  return { root, env, write, read, run, snapshot };
}
