import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { BUILD_FILE_NAMES, diskTree, Layout } from "../src/index.ts";

export type Files = Readonly<Record<string, string>>;

/** Writes the files to a directory that lasts as long as the test. */
export function writeWorkspace(files: Files): string {
  const root = mkdtempSync(join(tmpdir(), "deplark-bazel-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

export function layoutOf(files: Files): Layout {
  return new Layout(diskTree(writeWorkspace(files)), () => BUILD_FILE_NAMES);
}
