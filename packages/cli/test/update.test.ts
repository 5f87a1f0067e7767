import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DEPLARK, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";
import { FIXED, library, project, STALE } from "./typescript-workspace.ts";

test("the summary gives the import behind each change", () => {
  const { status, stdout, stderr } = sandbox(STALE).run();
  expect({ status, stderr }).toEqual({ status: 0, stderr: "Checked 3 rules.\n" });
  expect(stdout).toBe(
    "//app  app/BUILD.bazel:1\n" +
      '  + //auth  app/index.ts:1 imports "../auth"\n' +
      "  - //cart  no longer needed\n\n" +
      "Updated 1 rule in 1 file: 1 added, 1 removed.\n",
  );
});

test("git apply makes of --diff what an update writes", () => {
  const needy = 'import "../auth";\n';
  const files = {
    ...STALE,
    ...library("with space", needy),
    ...library("größe", needy),
    "crlf/BUILD": project("crlf", "index.ts").replaceAll("\n", "\r\n"),
    "crlf/index.ts": needy,
    "unended/BUILD": project("unended", "index.ts").trimEnd(),
    "unended/index.ts": needy,
    "latin/BUILD": Buffer.from(project("latin", "index.ts").replace("],", "],  # größe"), "latin1"),
    "latin/index.ts": needy,
    "new/index.ts": needy,
  };
  const [patched, updated] = [sandbox(files), sandbox(files)];
  const patch = join(temporaryDirectory(), "deps.patch");
  const before = patched.snapshot();

  expect(patched.run(["--generate", "-mode=diff", "-patch", patch]).status).toBe(1);
  expect(patched.snapshot()).toEqual(before);
  execFileSync("git", ["apply", "--whitespace=nowarn", patch], { cwd: patched.root });
  expect(updated.run(["--generate"]).status).toBe(0);
  expect(patched.snapshot()).toEqual(updated.snapshot());
  expect(updated.snapshot()["latin/BUILD"]).toContain(
    '# größe\n    visibility = ["//visibility:public"],\n    deps',
  );
  expect(patched.run(["--diff"])).toMatchObject({ status: 0, stdout: "" });
});

test("--json gives the plan, and its edits give the file", () => {
  const workspace = sandbox(STALE);
  const { status, stdout, stderr } = workspace.run(["--check", "--json"]);
  const plan = JSON.parse(stdout);
  const site = { specifier: "../auth", location: { file: "app/index.ts", line: 1, column: 8 } };
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(plan).toMatchObject({ version: 1, written: false, diagnostics: [] });
  expect(plan.files[0].rules).toEqual([
    {
      label: "//app",
      kind: "ts_project",
      location: { file: "app/BUILD.bazel", line: 1, column: 1 },
      action: "updated",
      added: [{ label: "//auth", attribute: "deps", conditions: [], imports: [site] }],
      removed: [{ label: "//cart", attribute: "deps", conditions: [] }],
    },
  ]);
  let text = workspace.read(plan.files[0].path);
  for (const edit of plan.files[0].edits.toReversed()) {
    text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
  }
  expect(text).toBe(FIXED);
});

test("-mode=print shows the new file and writes nothing", () => {
  const workspace = sandbox(STALE);
  expect(workspace.run(["-mode", "print"])).toMatchObject({
    status: 0,
    stdout: `>>> app/BUILD.bazel\n${FIXED}`,
  });
  expect(workspace.read("app/BUILD.bazel")).not.toBe(FIXED);
});

test("--check writes nothing, however a package manager passes it on", () => {
  const scripts = { "update-deps": JSON.stringify(DEPLARK) };
  const workspace = sandbox({ ...STALE, "package.json": JSON.stringify({ scripts }) });
  const before = workspace.snapshot();
  const how = { cwd: workspace.root, env: workspace.env, encoding: "utf8" };
  expect(spawnSync("npm", ["run", "update-deps", "--check"], how)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("npm kept --check"),
  });
  expect(workspace.run(["--", "--check"]).status).toBe(1);
  expect(workspace.snapshot()).toEqual(before);
});

test("a directory is relative to where the user stands, also under bazel run", () => {
  const workspace = sandbox({ ...STALE, ...library("other", 'import "../auth";\n') });
  const changed = (args: string[], options: object): string[] => {
    const { files } = JSON.parse(workspace.run(["--check", "--json", ...args], options).stdout);
    return files.map((file: { path: string }) => file.path);
  };
  const env = {
    BUILD_WORKSPACE_DIRECTORY: workspace.root,
    BUILD_WORKING_DIRECTORY: join(workspace.root, "app"),
  };
  expect(changed([], { cwd: "cart" })).toEqual(["app/BUILD.bazel", "other/BUILD.bazel"]);
  expect(changed(["../other"], { cwd: "cart" })).toEqual(["other/BUILD.bazel"]);
  expect(changed(["//other/..."], { cwd: "cart" })).toEqual(["other/BUILD.bazel"]);
  expect(changed(["."], { cwd: "..", env })).toEqual(["app/BUILD.bazel"]);
  expect(changed(["-exclude=app"], {})).toEqual(["other/BUILD.bazel"]);
  expect(changed(["-lang=proto"], {})).toEqual([]);
  expect(changed(["-lang=go,js", "app"], {})).toEqual(["app/BUILD.bazel"]);
  expect(changed(["-build_file_name=BUILD"], {})).toEqual([]);
});

test("a flag wins over a variable, that over a directive, and that over deplark.json", () => {
  const workspace = sandbox({
    ...library("app", 'import "ui";\n'),
    "deplark.json": '{ "resolve": { "js": { "ui": "//:file" } } }',
  });
  const added = (args: string[], env = {}): string =>
    JSON.parse(workspace.run(["--check", "--json", ...args], { env }).stdout).files[0].rules[0]
      .added[0].label;
  const env = { DEPLARK_RESOLVE: "js ui //:variable" };
  expect(added([])).toBe("//:file");
  workspace.write({ "BUILD.bazel": "# deplark:resolve js ui //:directive\n" });
  expect(added([])).toBe("//:directive");
  expect(added([], env)).toBe("//:variable");
  expect(added(["--set", "resolve js ui //:flag"], env)).toBe("//:flag");
});

test.each([
  [["--chek"], /Unknown argument: chek/],
  [["--check", "--diff"], /mutually exclusive/],
  [["app", "--", "--check"], /leave the -- out/],
  [["no/where"], /no\/where: no such file or directory/],
  [["chek"], /chek is not a command, a directory or a file/],
  [["//nowhere:all"], /nowhere: no such file or directory/],
  [["-lang=js,protp"], /unknown language "protp"/],
  [[".."], /is outside the workspace/],
  [["-mode=fax"], /Invalid values: Argument: mode, Given: "fax"/],
  [["-patch=x"], /-patch needs -mode=diff/],
  [["-lang=cobol"], /--lang: error: unknown language "cobol"/],
])("%j is bad usage", (args, message) => {
  const workspace = sandbox(STALE);
  const before = workspace.snapshot();
  const { status, stderr } = workspace.run(args);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(workspace.snapshot()).toEqual(before);
});

test.each([
  ["app/BUILD.bazel", ["app"]],
  ["app/index.ts", ["app"]],
  ["//app:all", ["app"]],
  ["app:app", ["app"]],
  ["//app/...:all", ["app", "app/inner"]],
])("%s updates %j", (argument, packages) => {
  const workspace = sandbox({ ...STALE, ...library("app/inner", 'import "../../cart";\n') });
  const { files } = JSON.parse(workspace.run(["--check", "--json", argument]).stdout);
  expect(files.map(({ path }: { path: string }) => path)).toEqual(
    packages.map((each) => `${each}/BUILD.bazel`),
  );
});

test("a misspelt variable is refused, and one of the user's own is not", () => {
  const workspace = sandbox(STALE);
  const misspelt = workspace.run([], { env: { DEPLARK_EXLUDE: "app" } });
  expect(misspelt.stderr).toMatch(/DEPLARK_EXLUDE: error: .*did you mean "exclude"/);
  expect(misspelt.status).toBe(2);
  const env = { DEPLARK_VERSION: "1", DEPLARK_ROOT: "x", DEPLARK_GIT_TOKEN: "x" };
  expect(workspace.run(["--check"], { env }).status).toBe(1);
});

test.each([
  ["# deplark: ignore", 2],
  ["# Deplark:ignore", 2],
  ["## deplark :ignore", 2],
  ["X = 1  # deplark:ignore", 2],
  ["# deplark:resolve-regexp js a //b", 2],
  ["# deplark: keeps these deps fresh", 1],
  ["# gazelle:some-other thing", 1],
])("%j gives status %d", (line, status) => {
  expect(sandbox({ ...STALE, "BUILD.bazel": `${line}\n` }).run(["--check"]).status).toBe(status);
});

test.skipIf(!existsSync("/dev/full"))("output that cannot be written is reported", () => {
  const { root, env } = sandbox(STALE);
  const { status, stderr } = spawnSync(
    "sh",
    ["-c", '"$0" "$1" --diff >/dev/full', process.execPath, DEPLARK],
    { cwd: root, env, encoding: "utf8" },
  );
  expect(stderr).toMatch(/^deplark: cannot write to standard output: .*no space left.*\n/m);
  expect(status).toBe(3);
});

test("text from a source cannot steer the terminal", () => {
  const { status, output } = sandbox(library("app", 'import "\\x1b[2J\\nfake";\n')).run();
  expect(status).toBe(3);
  expect(output).toContain('cannot resolve "\\u001b[2J\\u000afake"');
});

test("the demo shows a fix and leaves the fixture as it is", () => {
  const state = () =>
    execFileSync("grep", ["-r", "", "fixtures/demo"], { cwd: PROJECT, encoding: "utf8" });
  const before = state();
  const output = execFileSync(process.execPath, ["tools/demo.mjs"], {
    cwd: PROJECT,
    encoding: "utf8",
  });
  expect(output).toMatch(/\+ \/\/web\/cart[^]*All deps are up to date/);
  expect(output).toContain("+ //cc/barcode");
  expect(output).toContain("+ //python/prices");
  expect(output).toMatch(/\+ \/\/java\/receipt:line/);
  expect(state()).toBe(before);
});
