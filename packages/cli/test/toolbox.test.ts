import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { DEPLARK, sandbox } from "./sandbox.ts";

const FILES = {
  "a/BUILD": 'lib(name = "a", deps = ["//b"] + MORE)\n',
  "b/BUILD": '# Größe\nlib(name = "b")\n',
};
const TAG = 'export default (file) => file.rules()[0].add("tags", ["x"]);\n';

test("edit --diff writes nothing, and prints what git applies", () => {
  const [workspace, twin] = [sandbox(FILES), sandbox(FILES)];
  const before = workspace.snapshot();
  const { status, stdout } = workspace.run(["edit", "--diff", "add deps :x", "//...:all"]);
  expect([status, workspace.snapshot()]).toEqual([0, before]);
  expect(spawnSync("git", ["apply"], { cwd: workspace.root, input: stdout }).status).toBe(0);
  twin.run(["edit", "add deps :x", ":a", "../b:b"], { cwd: "a" });
  expect(workspace.snapshot()).toEqual(twin.snapshot());
});

test.each([
  [`echo 'r(name = "a")' | "$@" -stdout 'set x 1' -:a`],
  [`echo 'set x 1|//b' | "$@" -stdout -f -`],
  [`"$@" -stdout -f <(echo 'set x 1|//b')`],
])("edit can load its full parser after it has read a pipe: %s", (line) => {
  const { root, env } = sandbox(FILES);
  const args = ["-c", line, "bash", process.execPath, DEPLARK, "edit"];
  expect(spawnSync("bash", args, { cwd: root, env, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("    x = 1,\n"),
  });
});

test.each([
  [["-f", "lines"], /^lines:2:1: error: bad is no command, and this directory has no BUILD/],
  [["-f", "more"], /^more:1:1: error: \/\/gone:x: file not found/],
  [["delete", "//:x"], /^'\/\/:x': error: file not found/],
  [["select_add name :linux x", "//b"], /no select\(\) in name/],
  [["set_select visibility :linux x", "//b"], /no select\(\) in visibility/],
  [["add name x", "//b"], /not a list/],
  [["set env {}", "select_add env :linux x", "//b"], /not a list/],
  [["set x load", "//b"], /load is a keyword/],
  [["new load x", "b/BUILD"], /load is a keyword/],
])("edit %j fails, and says where and why", (args, stderr) => {
  const { run, snapshot } = sandbox({
    ...FILES,
    lines: "# One.\nbad\n",
    more: "delete|//gone:x\n",
  });
  const before = snapshot();
  expect(run(["edit", ...args])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(stderr),
  });
  expect(snapshot()).toEqual(before);
});

describe("query", () => {
  test("prints text, places and JSON", () => {
    const { run } = sandbox(FILES);
    expect(run(["query", "//...", "name", "--locations"]).stdout).toBe(
      'a/BUILD:1:12: "a"\nb/BUILD:2:12: "b"\n',
    );
    expect(JSON.parse(run(["query", "//a", "deps", "--json"]).stdout)).toEqual([
      {
        file: "a/BUILD",
        label: "//a",
        kind: "lib",
        start: { line: 1, column: 24 },
        end: { line: 1, column: 38 },
        text: '["//b"] + MORE',
        value: { $expression: '["//b"] + MORE' },
      },
    ]);
  });

  test("prints the tree of a file", () => {
    expect(sandbox(FILES).run(["query", "b/BUILD", "--tree"]).stdout).toBe(`b/BUILD
  comments: comment 1:1-1:8 # Größe
  statements: expression 2:1-2:16
    expression: call 2:1-2:16
      callee: identifier 2:1-2:4 lib
      arguments: keyword 2:5-2:15
        name: identifier 2:5-2:9 name
        value: string 2:12-2:15 "b"
`);
  });

  test.each([
    [["//b", "deps"], 1, /^deplark: nothing matches deps in \/\/b\n$/],
    [["//b:zz", "deps"], 1, /^deplark: no rule matches \/\/b:zz\n$/],
    [["//a", "deps["], 2, /cannot read the path/],
    [["//gone:all"], 2, /\/\/gone: file not found/],
    [["//...", "name"], 3, /^"a"\n"b"\nc\/BUILD:1:4: error: syntax error/],
  ])("%j has the status %i", (args, status, output) => {
    const result = sandbox({ ...FILES, "c/BUILD": "lib(\n" }).run(["query", ...args]);
    expect(result).toMatchObject({ status, output: expect.stringMatching(output) });
  });
});

describe("script", () => {
  test("runs TypeScript that imports more of it and the library, with its arguments", () => {
    const { run, read } = sandbox({
      ...FILES,
      ".deplark/names.ts": 'export enum Name { Tags = "tags" }\n',
      ".deplark/tag.ts": `import { type BuildFile, EditError } from "deplark";
        import { Name } from "./names.js";
        export default async (file: BuildFile, args: string[]): Promise<void> => {
          await new Promise((resolve) => setTimeout(resolve));
          file.rules()[0].set(Name.Tags, [...args, EditError.name]);
        };`,
    });
    const { status, output } = run(["script", "tag", ".", "--", "-x", "1.0"], { cwd: "a" });
    expect([status, output]).toEqual([0, "The script changed 1 file.\n  a/BUILD\n"]);
    expect(read("a/BUILD")).toContain('tags = ["-x", "1.0", "EditError"]');
    expect(read("b/BUILD")).toBe(FILES["b/BUILD"]);
  });

  test("--check and --diff write nothing, and update runs no script", () => {
    const { run, snapshot } = sandbox({ ...FILES, ".deplark/tag.mjs": TAG, "a/BUILD": "a()\n" });
    const before = snapshot();
    expect(run(["script", "tag", "--check"]).status).toBe(1);
    expect(run(["script", "tag", "--diff"])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('-a()\n+a(tags = ["x"])\n'),
    });
    run([]);
    expect(snapshot()).toEqual(before);
  });

  test("waits for edits that the script did not await", () => {
    const late = 'export default (f) => void setTimeout(() => f.rules()[0].set("x", 1), 20);';
    const { run, read } = sandbox({ ...FILES, "s.mjs": late });
    expect([run(["script", "s.mjs"]).status, read("b/BUILD")]).toEqual([
      0,
      expect.stringContaining("x = 1"),
    ]);
  });

  test("passes over a file that does not parse", () => {
    const { run, read } = sandbox({ ...FILES, "tag.mjs": TAG, "a/BUILD": "lib(\n" });
    const { status, stderr } = run(["script", "tag.mjs"]);
    expect([status, stderr]).toEqual([3, expect.stringContaining("a/BUILD:1:4: error")]);
    expect(read("b/BUILD")).toContain("tags");
  });

  const LATE = `type Unused = 1;

export default (file: any) => {
  file.rules()[0].delete();
  if (file.package === "b") throw new Error("no b");
};`;
  test.each([
    [
      "s.ts",
      LATE,
      3,
      /^b\/BUILD: error: the script failed: no b\n {2}at .*s\.ts:5:35\)\n {2}Nothing/,
    ],
    ["s.mjs", "export default (f) => { f.rules()[0].delete(); f.save(); };", 3, /does not save/],
    ...[
      [
        "f.rules().forEach(async () => { throw new Error('late'); })",
        /failed: late\n( {2}at .*s\.mjs.*\n)+ {2}Nothing was written.\n$/,
      ],
      [
        "void Promise.reject(7)",
        /^s.mjs: error: the script failed: 7\n {2}Nothing was written.\n$/,
      ],
      ["setTimeout(() => { throw 7; }, 20)", /failed: 7\n {2}Nothing was written.\n$/],
      ["new Promise(() => {})", /^a\/BUILD: error: .* nothing can settle/],
      ["process.exit(0)", /called process.exit\(\). Nothing was written/],
    ].map(([code, stderr]) => {
      return ["s.mjs", `export default (f) => (f.rules()[0].set("x", 1), ${code});`, 3, stderr];
    }),
    ["s.cjs", "module.exports = () => { throw 7; };", 3, /failed: 7/],
    ["s.ts", "\nexport default (: =>", 3, /s\.ts:2:1/],
    ["s.mjs", "\nexport default (: =>", 3, /s\.mjs:2/],
    ["s.mjs", "export const main = 1;", 2, /must export a function/],
  ])("writes nothing if %s is %j", (name, text, status, stderr) => {
    const { run, snapshot } = sandbox({ ...FILES, [name]: text });
    const before = snapshot();
    expect(run(["script", name])).toMatchObject({ status, stderr: expect.stringMatching(stderr) });
    expect(snapshot()).toEqual(before);
  });
});

test("the prompt opens, queries, edits, shows the diff and saves", () => {
  const { run, read } = sandbox(FILES);
  const input = `open("//b").rule("b").set("size", "small")
    query("//...", "size").map(({ value }) => value)
    open("//gone")
    diff()
    save()
    files().flatMap((file) => file.rules())[0].delete()
  `;
  const { status, stdout, stderr } = run(["repl"], { input });
  expect(stdout).toMatch(
    /^\[ 'small' \]\n.*gone: file not found.*\ndiff [^]*\+ {4}size = "small",\n/,
  );
  expect(stdout).toMatch(/\[ 'b\/BUILD' \]\n$/);
  expect([status, stderr]).toEqual([0, "Not saved: a/BUILD\n"]);
  expect([read("a/BUILD"), read("b/BUILD")]).toEqual([
    FILES["a/BUILD"],
    expect.stringContaining("size"),
  ]);
});
