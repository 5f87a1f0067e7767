// Vitest's global set-up in the quick and update modes. Tests run dist/, so it must be current.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

export function setup(project: TestProject): void {
  if (!build() && !project.config.watch) throw new Error("the build failed");
  // A failed build must not end a watch. It prints its errors and leaves no dist/, so tests fail.
  project.onTestsRerun(() => void build());
}

function build(): boolean {
  const script = join(import.meta.dirname, "build.mjs");
  return spawnSync(process.execPath, [script], { stdio: "inherit" }).status === 0;
}
