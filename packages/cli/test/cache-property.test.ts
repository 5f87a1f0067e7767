import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { diskTree } from "@deplark/bazel";
import { planUpdate, Workspace } from "@deplark/engine";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { workspaceOptions } from "../src/workspace/open-workspace.ts";
import { type PlanOptions, planWorkspace } from "../src/workspace/plan-workspace.ts";
import { temporaryDirectory } from "./sandbox.ts";

// The sources are not a bundle, and would otherwise run without a cache.
vi.mock("../src/workspace/program.ts", () => ({ WORKER: undefined, programDigest: () => "test" }));

/** File times as a disk with a coarse clock gives them: here, one that never ticks. */
const clock = vi.hoisted(() => ({ stoppedAt: undefined as number | undefined }));
vi.mock("node:fs", async (original) => {
  const real = await original<typeof fs>();
  const statSync = (path: string) => {
    const { stoppedAt } = clock;
    return Object.assign(
      real.statSync(path),
      stoppedAt && { mtimeMs: stoppedAt, ctimeMs: stoppedAt },
    );
  };
  return { ...real, statSync };
});

afterEach(() => {
  clock.stoppedAt = undefined;
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const rule = (name: string, rest = "") =>
  `ts_project(name = "${name}", srcs = glob(["**/*.ts"]), ${rest})\n`;
const macro = (extra: string) =>
  `def lib(name, deps = []):\n    ts_project(name = name, srcs = native.glob(["*.ts"]), deps = deps + [${extra}])\n`;
const tsconfig = (to: string) => `{"compilerOptions": {"paths": {"@x": ["./${to}/index.ts"]}}}`;
const lock = (name: string) =>
  `importers:\n  .:\n    dependencies:\n      ${name}: {version: 1.0.0}\n`;
const resolve = (to: string) => `{"resolve": {"js": {"@x": "//${to}"}}}`;
const language = (word: string) =>
  `load("words.star", "SUFFIX")
add_language(
    name = "shell",
    extensions = [".sh"],
    kinds = {"sh_library": {"srcs": "srcs", "deps": "deps"}},
    read = lambda file: [need(found.groups[0] + SUFFIX) for found in regex.find_all("${word} (.+)", file.text)],
)
`;
const validator = (to: string) =>
  `add_validator("dep", lambda dep: fail("no") if dep.target.package == "${to}" else None)\n`;
const SHELL = "source s/one\nimport s/two\n";
const SCRIPTS = [
  ...["../b", "../c", "@x", "left", "../a/sub/deep", "../link"].map(
    (name) => `import "${name}";\nlet v = 1;\n`,
  ),
  'import "../b";\nlet v = 2;\n',
  "declare const everywhere: number;\n",
  "import {",
];

/** What each path may hold, at first the first. Many have the same length. `null` is nothing. */
const STATES: Record<string, (string | null | { link: string })[]> = {
  "MODULE.bazel": ["", 'module(name = "m")\n'],
  "BUILD.bazel": ["", "# deplark:exclude b\n", "# deplark:exclude c\n", "# deplark:follow link\n"],
  ".bazelignore": [null, "b\n", "c\n"],
  "defs.bzl": [macro('"//b"'), macro('"//c"'), "def", null],
  "deplark.json": [null, resolve("b"), resolve("c")],
  "tsconfig.json": [tsconfig("b"), tsconfig("c"), "{", null],
  "pnpm-lock.yaml": [lock("left"), lock("rite"), null],
  "a/BUILD.bazel": [rule("a"), rule("a", 'deps = ["//b"]'), rule("a", 'deps = ["@m//c"]'), null],
  "a/main.ts": [...SCRIPTS, null],
  "a/other.ts": [null, ...SCRIPTS, { link: "../c/index.ts" }],
  "a/sub/BUILD": [null, rule("sub")],
  "a/sub/deep.ts": [null, 'import "../../c";\n', "export {};\n"],
  "b/BUILD.bazel": [rule("b"), rule("z"), "ts_project(", null],
  "b/index.ts": ["export {};\n", ...SCRIPTS, null],
  "c/BUILD.bazel": ['load("//:defs.bzl", "lib")\nlib(name = "c")\n', rule("c")],
  "c/index.ts": [...SCRIPTS, null],
  link: [null, { link: "b" }, { link: "c" }, { link: "a/sub" }],
  ".deplark/shell.star": [language("source"), language("import"), "def", null],
  ".deplark/words.star": ['SUFFIX = ".sh"\n', 'SUFFIX = ".SH"\n'],
  ".deplark/rules.star": [null, validator("b"), validator("c")],
  "s/BUILD": [
    ["main", "one", "two"]
      .map((name) => `sh_library(name = "${name}", srcs = ["${name}.sh"])\n`)
      .join(""),
  ],
  "s/main.sh": [SHELL, { link: "../../outside.sh" }, SHELL, "source s/two\n"],
  "s/one.sh": [""],
  "s/two.sh": [""],
  "p/BUILD": ['proto_library(name = "p", srcs = glob(["*.proto"]))\n'],
  "p/p.proto": [
    "",
    'import "google/protobuf/any.proto";\n',
    'import "google/protobuf/api.proto";\n',
  ],
};

const REQUESTS: PlanOptions[] = [
  {},
  { addOnly: true },
  { allowUnresolved: true },
  { generate: true },
  { directories: ["a"] },
  { set: ["resolve js left //b"] },
];

const edit = fc.record({ path: fc.constantFrom(...Object.keys(STATES)), state: fc.nat() });
const step = fc.record({
  edits: fc.array(edit, { maxLength: 2 }),
  event: fc.oneof(
    { weight: 7, arbitrary: fc.constant("none") },
    { weight: 3, arbitrary: fc.constantFrom("request", "variable", "checkout", "damage") },
  ),
  pick: fc.nat(),
});

/** Each path through all of its states and back, with nothing else changed to give an edit away. */
const SWEEP = Object.entries(STATES).flatMap(([path, states]) =>
  states.map((_, index) => ({ edits: [{ path, state: index + 1 }], event: "none", pick: 0 })),
);

function put(root: string, path: string, state: number): void {
  const content = STATES[path][state % STATES[path].length];
  const file = join(root, path);
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  // Writing in place keeps the inode, which leaves the least trace.
  if (stats && (stats.isSymbolicLink() || typeof content !== "string")) fs.unlinkSync(file);
  fs.mkdirSync(dirname(file), { recursive: true });
  if (typeof content === "string") {
    fs.writeFileSync(file, content);
    fs.utimesSync(file, 1e9, 1e9);
  } else if (content) {
    fs.symlinkSync(content.link, file);
  }
}

/** A place for a workspace, beside a file that a link may bring in. */
function newRoot(): string {
  const parent = temporaryDirectory();
  fs.writeFileSync(join(parent, "outside.sh"), SHELL);
  return join(parent, "workspace");
}

function damage(directory: string, pick: number): void {
  for (const name of fs.readdirSync(directory)) {
    const bytes = fs.readFileSync(join(directory, name));
    bytes[pick % bytes.length] ^= 1;
    fs.writeFileSync(join(directory, name), pick % 3 ? bytes : bytes.subarray(0, pick % 100));
  }
}

async function planWithoutCache(root: string, options: PlanOptions) {
  const workspace = new Workspace(await workspaceOptions(diskTree(root), options));
  return planUpdate(workspace, options);
}

test.each([
  ["every edit falls within one tick of the clock", 1],
  ["every edit is old enough for its times to be trusted", 2],
])("the cached plan is the uncached one when %s", async (_, seed) => {
  const now = Date.now;
  const start = now();
  if (seed === 1) clock.stoppedAt = start;
  vi.spyOn(Date, "now").mockImplementation(() => (seed === 1 ? start : now() + 60_000));
  const plans = new Set<string>();
  let reused = 0;

  const histories = fc.sample(fc.array(step, { minLength: 20 }), { seed, numRuns: 4 });
  for (const steps of [SWEEP, ...histories]) {
    const cacheDirectory = temporaryDirectory();
    let root = newRoot();
    let request = REQUESTS[0];
    for (const path of Object.keys(STATES)) put(root, path, 0);

    for (const { edits, event, pick } of steps) {
      for (const { path, state } of edits) put(root, path, state);
      if (event === "request") request = REQUESTS[pick % REQUESTS.length];
      if (event === "variable") vi.stubEnv("DEPLARK_EXCLUDE", ["", "b", "c"][pick % 3]);
      if (event === "damage") damage(cacheDirectory, pick);
      if (event === "checkout") {
        fs.cpSync(root, (root = newRoot()), { recursive: true, verbatimSymlinks: true });
      }
      const onProgress = vi.fn();
      const cached = await planWorkspace(root, { ...request, cacheDirectory, onProgress });
      expect(cached, JSON.stringify({ edits, event })).toEqual(
        await planWithoutCache(root, request),
      );
      plans.add(JSON.stringify(cached));
      if (onProgress.mock.calls.length === 0) reused++;
      // The real clock of the disk has to tick before the next edit.
      if (seed === 2) await setTimeout(11);
    }
  }
  expect(plans.size).toBeGreaterThan(50);
  expect(reused).toBeGreaterThan(30);
});
