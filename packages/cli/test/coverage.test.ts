import { expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";
import { library, project } from "./typescript-workspace.ts";

const NEEDY = { ...library("auth", ""), "app/main.ts": 'import "../auth";\n' };
const OUTSIDE = 'load("@acme//:defs.bzl", "bundle", "choose")\n';

function coverageOf(workspace, ...args) {
  return JSON.parse(workspace.run(["--check", "--json", ...args]).stdout).coverage;
}

/** Does what the reason says, as a user would, and gives the output of the run that follows. */
function follow(workspace, reason) {
  const [, flag, words] = /run with: (\S+) "?([^"]+)/.exec(reason) ?? [];
  const directives = /root BUILD file: (.*)/.exec(reason)?.[1].split(" and ") ?? [];
  if (directives.length > 0) workspace.write({ BUILD: `${directives.join("\n")}\n` });
  return workspace.run(flag ? [flag, words] : []);
}

test.each([
  [
    "a macro of another repository",
    { "app/BUILD": `${OUTSIDE}bundle(name = "app", srcs = ["main.ts"])` },
  ],
  [
    "sources in a filegroup",
    {
      "app/BUILD": `${OUTSIDE}filegroup(name = "all", srcs = glob(["*.ts"]))\nbundle(name = "app", srcs = [":all"])`,
    },
  ],
  [
    "a program with its deps in data",
    { "app/BUILD": `${OUTSIDE}bundle(name = "app", entry_point = "main.ts", data = [])` },
  ],
  [
    "an unknown rule inside a macro",
    {
      "app/BUILD": 'load(":m.bzl", "wrap")\nwrap(name = "app", srcs = ["main.ts"])',
      "app/m.bzl": `${OUTSIDE}def wrap(name, **kwargs):\n    bundle(name = name, **kwargs)\n`,
    },
  ],
  [
    "a macro that cannot be followed",
    {
      "app/BUILD": 'load(":m.bzl", "wrap")\nwrap(name = "app", srcs = ["main.ts"])',
      "app/m.bzl": `${OUTSIDE}def wrap(name, **kwargs):\n    if choose():\n        bundle(name = name, **kwargs)\n`,
    },
  ],
  [
    "a language that is turned off",
    { "app/BUILD": `# deplark:enable js false\n${project("app", "main.ts")}` },
  ],
  [
    "a language that is left out",
    { "app/BUILD": `# gazelle:lang go,proto\n${project("app", "main.ts")}` },
  ],
])("the advice for %s brings the call in", (_, files) => {
  const workspace = sandbox({ ...NEEDY, ...files });
  const { checked, passedOver } = coverageOf(workspace);
  expect({ checked, passedOver }).toMatchObject({ checked: 1, passedOver: [{ count: 1 }] });

  const { stdout, stderr } = follow(workspace, passedOver[0].reason);
  expect(stdout).toContain("+ //auth");
  expect(stderr).toMatch(/Checked 2 rules\.\n$/);
});

test.each([
  [
    "sources that only Bazel knows",
    `${OUTSIDE}ts_project(name = "app", srcs = choose())`,
    "ts_project",
    /only Bazel knows/,
  ],
  [
    "an unknown kind with such sources",
    `${OUTSIDE}bundle(name = "app", srcs = choose())`,
    "bundle",
    /not a kind/,
  ],
  [
    "an unknown name",
    `${OUTSIDE}ts_project(name = choose(), srcs = ["main.ts"])`,
    "ts_project",
    /name/,
  ],
  [
    "an unknown name and sources",
    `${OUTSIDE}ts_project(name = choose(), srcs = choose())`,
    "ts_project",
    /name/,
  ],
  [
    "a loop over an unknown list",
    `${OUTSIDE}[ts_project(name = x, srcs = [x + ".ts"]) for x in choose()]`,
    "ts_project",
    /list/,
  ],
  ["an ignored file", `# gazelle:ignore\n${project("app", "main.ts")}`, "ts_project", /ignore/],
])("a call with %s is named", (_, text, kind, reason) => {
  const coverage = coverageOf(sandbox({ ...NEEDY, "app/BUILD": text }));
  expect(coverage).toEqual({
    checked: 1,
    passedOver: [{ kind, count: 1, reason: expect.stringMatching(reason) }],
  });
});

test("calls that have no deps to check are not named", () => {
  const text = [
    OUTSIDE + project("app", "main.ts"),
    'exports_files(["tool.js"])',
    'filegroup(name = "files", srcs = ["tool.js"])',
    'genrule(name = "copy", srcs = ["tool.js"], outs = ["out.js"], cmd = "wc $< > $@")',
    'bundle(name = "lint", srcs = ["main.ts"])',
    'bundle(name = "served", data = ["tool.js"], deps = [":app"])',
    'rust_library(name = "native", srcs = ["a.rs"], deps = [":other"])',
  ].join("\n");
  const workspace = sandbox({ ...NEEDY, "app/BUILD": text, "app/tool.js": "", "app/a.rs": "" });
  expect(coverageOf(workspace)).toEqual({ checked: 2, passedOver: [] });
});

test("the closing line counts the calls of each kind, and leaves the status alone", () => {
  const calls = ["a", "b"].map((name) => `bundle(name = "${name}", srcs = ["${name}.ts"])\n`);
  const workspace = sandbox({ BUILD: OUTSIDE + calls.join(""), "a.ts": "", "b.ts": "" });
  const { status, stdout, stderr } = workspace.run(["--check"]);
  expect({ status, stdout }).toEqual({ status: 0, stdout: "All deps are up to date.\n" });
  expect(stderr).toMatch(
    /^Checked 0 rules\. Passed over 2 calls with sources:\n {2}2 calls of bundle: /,
  );
  expect(workspace.run(["--check"]).stderr).toBe(stderr);
});

test("diagnostics of one cause fold in text, and JSON keeps them all", () => {
  const numbers = (count) => Array.from({ length: count }, (_, index) => index);
  const same = numbers(9).map((index) => [`app/same${index}.ts`, 'import "./gone";\n']);
  const distinct = numbers(30)
    .map((index) => `import "./missing${index}";\n`)
    .join("");
  const workspace = sandbox({
    "app/BUILD": 'ts_project(name = "app")',
    "app/z.ts": distinct,
    ...Object.fromEntries(same),
  });

  const { stdout, stderr } = workspace.run();
  expect(stdout).toBe("Nothing changed. 39 errors.\n");
  expect(stderr.match(/cannot resolve "\.\/gone"/g)).toHaveLength(3);
  expect(stderr).toContain("... and 6 more errors with the same message");
  expect(stderr.match(/: error: /g)).toHaveLength(20);
  expect(stderr).toContain("... and 13 more errors of this kind (unresolved-import)");
  expect(JSON.parse(workspace.run(["--json"]).stdout).diagnostics).toHaveLength(39);
});
