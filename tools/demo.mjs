// Shows deplark at work on a copy of fixtures/demo, which itself stays as it is.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const copy = mkdtempSync(join(tmpdir(), "deplark-demo-"));

function deplark(...args) {
  console.log(`\n$ ${["deplark", ...args].join(" ")}`);
  const command = [join(root, "dist/deplark.js"), ...args, "--repo_root", copy];
  const env = { ...process.env, XDG_CACHE_HOME: join(copy, ".cache") };
  return spawnSync(process.execPath, command, { cwd: copy, env, stdio: "inherit" }).status;
}

try {
  cpSync(join(root, "fixtures/demo"), copy, { recursive: true });
  const statuses = [deplark("--diff"), deplark(), deplark("--check")];
  process.exitCode = statuses.join() === "1,0,0" ? 0 : 1;
} finally {
  rmSync(copy, { recursive: true, force: true });
}
