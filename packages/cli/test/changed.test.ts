import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { type Files, sandbox } from "./sandbox.ts";
import { library, project, STALE } from "./typescript-workspace.ts";

const globbed = (name: string): string =>
  `ts_project(name = "${name}", srcs = glob(["**/*.ts"]), visibility = ["//visibility:public"])\n`;

/** All is up to date but `//old`, which shows whether a run went beyond what changed. */
const FILES: Files = {
  ...library("old", 'import "../auth";\n'),
  ...library("app", 'import "../lib/sub/x";\n', ["//lib"]),
  ...library("auth"),
  "lib/BUILD.bazel": globbed("lib"),
  "lib/index.ts": "export {};\n",
  "lib/sub/x.ts": "export {};\n",
};

function repository(files: Files = FILES) {
  const workspace = sandbox(files);
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const git = (...args: string[]) =>
    execFileSync("git", [...identity, ...args], { cwd: workspace.root, env: workspace.env });
  function commit(): void {
    git("add", "-A");
    git("commit", "-qm", "Change");
  }
  function move(from: string, to: string): void {
    fs.mkdirSync(dirname(join(workspace.root, to)), { recursive: true });
    fs.renameSync(join(workspace.root, from), join(workspace.root, to));
  }
  /** The directories that a run has something to say about. */
  function reported(args: string[] = [], cwd = ""): string[] {
    const { stdout } = workspace.run(
      ["--check", "--json", ...args, ...(args.includes("--changed") ? [] : ["--changed"])],
      { cwd },
    );
    const { files, diagnostics } = JSON.parse(stdout);
    const paths = [
      ...files.map(({ path }) => path),
      ...diagnostics.map(({ location }) => location.file),
    ];
    return [...new Set(paths.map(dirname))].sort();
  }
  git("init", "-qb", "main");
  commit();
  return { ...workspace, git, commit, move, reported };
}

test("it updates the packages of edited, staged and untracked files, and no other", () => {
  const { write, git, run, read, reported } = repository();
  write({
    "README.md": "",
    "app/notes.txt": "",
    "node_modules/x/package.json": "{}",
    "node_modules/.package-lock.json": "{}",
  });
  expect(run(["--changed"])).toMatchObject({ status: 0, stdout: "All deps are up to date.\n" });

  write({ "app/index.ts": 'import "../auth";\n' });
  git("add", "app");
  write({ "lib/sub/né w.ts": 'import "../../auth";\n' });
  expect(reported(["lib"])).toEqual(["lib"]);
  expect(run(["--changed"], { cwd: "auth" }).stdout).toContain("Updated 2 rules in 2 files");
  expect(read("app/BUILD.bazel")).toBe(project("app", "index.ts", ["//auth"]));
  expect(reported()).toEqual([]);
});

test.each<[string, (workspace: ReturnType<typeof repository>) => void, string[]]>([
  ["a moved file", ({ move }) => move("lib/sub/x.ts", "lib/y.ts"), ["app"]],
  ["a deleted package", ({ git }) => git("rm", "-rq", "lib"), ["app"]],
  ["a new package", ({ write }) => write({ "lib/sub/BUILD": globbed("sub") }), ["app"]],
  ["a renamed target", ({ write }) => write({ "lib/BUILD.bazel": globbed("other") }), ["app"]],
  ["a tsconfig", ({ write }) => write({ "base.json": '{"compilerOptions": {}}' }), ["old"]],
  ["a .bzl file", ({ write }) => write({ "tools/defs.bzl": "" }), ["old"]],
  ["a part of MODULE.bazel", ({ write }) => write({ "deps.MODULE.bazel": "" }), ["old"]],
  ["an extension", ({ write }) => write({ ".deplark/rules.star": "" }), ["old"]],
  ["a file that deplark cannot place", ({ write }) => write({ "lib/data.bin": "" }), ["old"]],
  ["a directive", ({ write }) => write({ BUILD: "# deplark:exclude x\n" }), ["old"]],
])("it includes what %s bears on", (_, change, wanted) => {
  const workspace = repository();
  change(workspace);
  expect(workspace.reported()).toEqual(wanted);
});

test("an importer is found through an alias, and an owner in another package", () => {
  const { write, git, reported } = repository({
    ...FILES,
    ...library("app", 'import "../lib/sub/x";\n', ["//names:lib"]),
    "names/BUILD": 'alias(name = "lib", actual = "//lib")\nexports_files(["loose.ts"])\n',
    "names/loose.ts": "export {};\n",
    "far/BUILD": project("far", "//names:loose.ts"),
  });
  git("rm", "-q", "lib/sub/x.ts");
  write({ "names/loose.ts": 'import "../lib";\n' });
  expect(reported()).toEqual(["app", "far"]);
});

const PUBLIC = 'visibility = ["//visibility:public"]';

test.each<[string, Files, Files]>([
  [
    "a source that stops declaring a module",
    {
      "types/BUILD": project("types", "index.d.ts"),
      "types/index.d.ts": 'declare module "virtual";\ndeclare module "other";\n',
      ...library("far", 'import "virtual";\n', ["//types"]),
    },
    { "types/index.d.ts": 'declare module "other";\n' },
  ],
  [
    "a source that stops declaring globals",
    {
      ...library("types", "declare const ID: string;\n"),
      ...library("far", "export {};\n", ["//types"]),
    },
    { "types/index.ts": "export {};\n" },
  ],
  [
    "an OCaml module that loses a submodule",
    {
      "ml/BUILD": `ocaml_module(name = "Prelude", struct = "prelude.ml", ${PUBLIC})
ocaml_module(name = "Log", struct = "log.ml", ${PUBLIC})\n`,
      "ml/prelude.ml": "module Log = struct let x = 1 end\n",
      "ml/log.ml": "let x = 1\n",
      "far/BUILD": 'ocaml_module(name = "Far", struct = "far.ml", deps = ["//ml:Prelude"])\n',
      "far/far.ml": "open Prelude let y = Log.x\n",
    },
    { "ml/prelude.ml": "let x = 1\n" },
  ],
  [
    "an OCaml module that stops hiding a standard name",
    {
      "ml/BUILD": `ocaml_module(name = "Reg", struct = "reg.ml", ${PUBLIC})
ocaml_module(name = "Use", struct = "use.ml", deps = [":Reg"], ${PUBLIC})\n`,
      "ml/reg.ml": "let ref = print_int\n",
      "ml/use.ml": "open Reg let r = ref 1\n",
      "far/BUILD": 'ocaml_module(name = "Far", struct = "far.ml", deps = ["//ml:Use"])\n',
      "far/far.ml": "",
    },
    { "ml/reg.ml": "let show = print_int\n" },
  ],
  [
    "a filegroup that gains a file",
    {
      "files/BUILD": 'filegroup(name = "files", srcs = [])\n',
      "files/a.ts": 'import "../auth";\n',
      "far/BUILD": project("far", "//files"),
    },
    { "files/BUILD": 'filegroup(name = "files", srcs = ["a.ts"])\n' },
  ],
  [
    "a source that is exported and has an owner at home too",
    {
      "both/BUILD": `# deplark:ignore\nexports_files(["a.ts"])\n${project("both", "a.ts")}`,
      "both/a.ts": "export {};\n",
      "far/BUILD": project("far", "//both:a.ts"),
    },
    { "both/a.ts": 'import "../auth";\n' },
  ],
])("it includes the users of %s", (_, files, edits) => {
  const { write, reported } = repository({ ...FILES, ...files });
  write(edits);
  expect(reported()).toEqual(["far"]);
});

test("an edit to a source does not involve its importers", () => {
  const { write, reported } = repository({
    ...FILES,
    ...library("far", "export {};\n", ["//lib"]),
  });
  write({ "lib/index.ts": 'import "../auth";\n' });
  expect(reported()).toEqual(["lib"]);
});

test("an edit to deps does not involve the importers", () => {
  const { write, reported } = repository();
  write({ "auth/BUILD.bazel": project("auth", "index.ts", ["//lib"]) });
  expect(reported()).toEqual(["auth"]);
});

test("with a commit, it takes what the branch has done since it left that one", () => {
  const { write, git, commit, reported } = repository();
  git("branch", "work");
  write({ "old/index.ts": 'import "../lib";\n' });
  commit();
  git("checkout", "-q", "work");
  write({ "app/index.ts": 'import "../auth";\n' });
  commit();
  expect(reported()).toEqual([]);
  expect(reported(["--changed", "main"])).toEqual(["app"]);
});

test("the workspace may lie below the top of the repository", () => {
  const inner = Object.entries({ ...FILES, WORKSPACE: "" }).map(([path, text]) => [
    `in/${path}`,
    text,
  ]);
  const { write, reported } = repository(Object.fromEntries(inner));
  write({ "in/lib/BUILD.bazel": globbed("other"), "outside.bzl": "" });
  expect(reported([], "in")).toEqual(["app"]);
});

test("with --generate, a new directory gets a rule", () => {
  const { write, reported } = repository();
  write({ "fresh/index.ts": 'import "../lib";\n' });
  expect(reported(["--generate"])).toEqual(["fresh"]);
});

test("it says when git cannot answer, and takes everything before the first commit", () => {
  const { root, env, run } = sandbox(STALE);
  const outside = run(["--changed"], { env: { GIT_CEILING_DIRECTORIES: dirname(root) } });
  expect(outside.status).toBe(2);
  expect(outside.stderr).toContain("--changed cannot ask git");
  expect(run(["--changed"], { env: { PATH: "" } }).stderr).toContain("cannot run git");

  execFileSync("git", ["init", "-q"], { cwd: root, env });
  expect(run(["--changed=--output=x"]).stderr).toContain('git knows no commit "--output=x"');
  expect(run(["--check", "--changed"]).status).toBe(1);
});

test("a new import in a .proto file reaches the Go rule that generates code from it", () => {
  const proto = (name: string) =>
    `proto_library(name = "${name}", srcs = ["${name}.proto"], visibility = ["//visibility:public"])\n`;
  const go = (name: string) =>
    `go_proto_library(name = "go", protos = ["//${name}"], importpath = "ex.com/${name}", visibility = ["//visibility:public"])\n`;
  const { write, reported } = repository({
    "BUILD.bazel": "# deplark:enable go true\n",
    "a/BUILD.bazel": proto("a"),
    "a/a.proto": "",
    "b/BUILD.bazel": proto("b") + go("b"),
    "b/b.proto": "",
    "gen/BUILD.bazel": go("a"),
  });
  write({ "a/a.proto": 'import "b/b.proto";\n' });
  expect(reported()).toEqual(["a", "gen"]);
});
