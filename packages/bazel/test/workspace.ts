import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import {
  BUILD_FILE_NAMES,
  diskTree,
  evaluatePackage,
  type Kinds,
  Layout,
  Loader,
  type Package,
  readStarlark,
} from "../src/index.ts";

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

const KINDS: Kinds = {
  get: (kind) => (kind === "library" ? { srcs: ["srcs"], deps: ["deps"] } : undefined),
  isConfigured: () => false,
};

/** Evaluates a package of a workspace in which `library` is the only known kind. */
export function evaluateIn(layout: Layout, pkg: string): Package {
  const path = `${pkg}/BUILD`;
  return evaluatePackage(new Loader(layout), path, readStarlark(layout.tree, path), KINDS, true);
}

/** Evaluates `build` as the package `a`, beside `//tools:m.bzl` with the text `bzl`. */
export function evaluate(build: string, bzl = "", more: Files = {}): Package {
  const files = { "MODULE.bazel": "", "tools/BUILD": "", "tools/m.bzl": bzl, "a/BUILD": build };
  return evaluateIn(layoutOf({ ...files, ...more }), "a");
}
