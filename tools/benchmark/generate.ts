import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Random } from "./random.ts";
import { sourceFile } from "./source-file.ts";

const LIBRARY = ["model.ts", "parse.ts", "store.ts", "service.ts", "format.ts", "hooks.ts"];
const SOURCES = [...LIBRARY, "view.tsx", "index.ts"];
const TESTS = ["parse.test.ts", "service.test.ts"];
export const FILES_PER_PACKAGE = SOURCES.length + TESTS.length;

const NPM = Array.from({ length: 200 }, (_, index) => `${index % 4 ? "" : "@scope/"}lib-${index}`);
const DECLARED = [...NPM, "react", "vitest"];

const MACROS = `load("@aspect_rules_ts//ts:defs.bzl", "ts_project")

def ts_package(name, srcs, deps = [], test_srcs = [], test_deps = [], **kwargs):
    """A library and its tests."""
    ts_project(name = name, srcs = srcs, deps = deps, tsconfig = "//:tsconfig", **kwargs)
    if test_srcs:
        ts_project(
            name = name + "_tests",
            testonly = True,
            srcs = test_srcs,
            tsconfig = "//:tsconfig",
            deps = test_deps + [":" + name, "//:node_modules/vitest"],
        )
`;

const ROOT_FILES: Readonly<Record<string, string>> = {
  "MODULE.bazel": 'module(name = "benchmark")\n',
  "BUILD.bazel": `load("@aspect_rules_ts//ts:defs.bzl", "ts_config")

ts_config(
    name = "tsconfig",
    src = "tsconfig.json",
    visibility = ["//visibility:public"],
)
`,
  "tools/BUILD.bazel": "",
  "tools/defs.bzl": MACROS,
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, jsx: "react-jsx", paths: { "@repo/*": ["./packages/*"] } },
  }),
  "package.json": JSON.stringify({
    dependencies: Object.fromEntries(DECLARED.map((name) => [name, "^1.0.0"])),
  }),
  "pnpm-lock.yaml": [
    "lockfileVersion: '9.0'\n\nimporters:\n\n  .:\n    dependencies:",
    ...DECLARED.map(
      (name) => `      '${name}':\n        specifier: ^1.0.0\n        version: 1.0.0`,
    ),
    "\npackages:\n",
    ...DECLARED.map((name) => `  '${name}@1.0.0':\n    resolution: {integrity: sha512-0}\n`),
  ].join("\n"),
};

/** Where a package lies. A hundred of them share a parent. */
export function packagePath(index: number): string {
  return `packages/area${Math.floor(index / 100)}/unit${index % 100}`;
}

/**
 * Writes a monorepo whose deps are up to date. A package imports only earlier ones and has a seed
 * of its own, so a small workspace is the start of a large one.
 */
export function generateWorkspace(root: string, packages: number): void {
  function write(files: Readonly<Record<string, string>>, directory: string): void {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, directory, path)), { recursive: true });
      writeFileSync(join(root, directory, path), text);
    }
  }
  write(ROOT_FILES, "");
  for (let index = 0; index < packages; index++) write(packageFiles(index), packagePath(index));
}

function packageFiles(index: number): Record<string, string> {
  const random = new Random(index);
  const earlier = Array.from({ length: Math.min(index, 5) }, () => random.below(index));
  const foreign = [
    ...earlier.map((other) => packagePath(other).replace("packages", "@repo")),
    ...random.some(4, NPM),
  ];
  const files: Record<string, string> = {};

  function addFiles(names: readonly string[], always: readonly string[]): Set<string> {
    const deps = new Set<string>();
    for (const name of names) {
      const outside = random.some(4, foreign);
      const siblings = random.some(2, LIBRARY).filter((sibling) => sibling !== name);
      const relative = siblings.map((sibling) => `./${sibling.replace(".ts", "")}`);
      files[name] = sourceFile(random, name, [...always, ...outside, ...relative]);
      for (const specifier of outside) deps.add(labelOf(specifier));
    }
    return deps;
  }

  const deps = [...addFiles(SOURCES, []), labelOf("react")];
  const testDeps = [...addFiles(TESTS, ["vitest"])];
  const build = index % 2 === 0 ? macroCall : ruleCalls;
  return { ...files, "BUILD.bazel": build(`unit${index % 100}`, deps, testDeps) };
}

function labelOf(specifier: string): string {
  const isOwn = specifier.startsWith("@repo/");
  return isOwn ? specifier.replace("@repo", "//packages") : `//:node_modules/${specifier}`;
}

function listOf(labels: readonly string[]): string {
  const lines = labels.toSorted().map((label) => `        "${label}",\n`);
  return `[\n${lines.join("")}    ]`;
}

const LIBRARY_GLOB = `glob(
        ["**/*.ts", "**/*.tsx"],
        exclude = ["**/*.test.ts"],
    )`;

function macroCall(name: string, deps: readonly string[], testDeps: readonly string[]): string {
  return `load("//tools:defs.bzl", "ts_package")

ts_package(
    name = "${name}",
    srcs = ${LIBRARY_GLOB},
    test_deps = ${listOf(testDeps)},
    test_srcs = glob(["**/*.test.ts"]),
    visibility = ["//visibility:public"],
    deps = ${listOf(deps)},
)
`;
}

function ruleCalls(name: string, deps: readonly string[], testDeps: readonly string[]): string {
  return `load("@aspect_rules_ts//ts:defs.bzl", "ts_project")

ts_project(
    name = "${name}",
    srcs = ${LIBRARY_GLOB},
    tsconfig = "//:tsconfig",
    visibility = ["//visibility:public"],
    deps = ${listOf(deps)},
)

ts_project(
    name = "${name}_tests",
    testonly = True,
    srcs = glob(["**/*.test.ts"]),
    tsconfig = "//:tsconfig",
    deps = ${listOf([...testDeps, `:${name}`, labelOf("vitest")])},
)
`;
}
