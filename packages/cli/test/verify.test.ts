// `--verify` with small shell scripts as the check. verify-bazel.test.ts has real Bazel.
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { buildifier } from "./programs.ts";
import { DEPLARK, type Files, sandbox, temporaryDirectory } from "./sandbox.ts";
import { library, project } from "./typescript-workspace.ts";

const LIBRARIES = Object.assign({}, ...["a", "b", "c", "d", "new"].map((name) => library(name)));
const ALL = ["//a", "//b", "//c", "//d"];

/** `//app` lacks `//new`, and lists four deps that it does not import. `script` is its check. */
function stale(script: string, files: Files = {}) {
  const workspace = sandbox({
    ...LIBRARIES,
    "app/BUILD.bazel": buildifier(project("app", "index.ts", ALL)),
    "app/index.ts": 'import "../new";\n',
    "check.sh": `has() { grep -q "\\"//$1\\"" app/BUILD.bazel; }\necho "$@" >>runs\nrun=$(wc -l <runs)\n${script}\n`,
    ...files,
  });
  return {
    ...workspace,
    verify: (...args: string[]) => workspace.run(["--verify-command", "sh check.sh", ...args]),
    deps: () =>
      workspace
        .read("app/BUILD.bazel")
        .match(/"\/\/\w+",?(?: +#.*)?/g)
        ?.map((each) => each.replace(/[",]/g, "")),
    runs: () =>
      fs.existsSync(join(workspace.root, "runs"))
        ? workspace.read("runs").trimEnd().split("\n")
        : [],
  };
}

const KEEP = "  # keep: sh check.sh fails without it";

test("a check that passes leaves the bytes of a plain run, after two runs", () => {
  const [plain, verified] = [stale("true"), stale("has new")];
  const { stdout } = plain.run();
  expect(verified.verify()).toMatchObject({ status: 0, stdout });
  expect(verified.read("app/BUILD.bazel")).toBe(plain.read("app/BUILD.bazel"));
  expect(verified.runs()).toEqual(["//app", "//app"]);

  expect(verified.verify().stdout).toBe("All deps are up to date.\n");
  expect(verified.runs()).toHaveLength(2);
});

test("a needed dep comes back with a reason, and JSON says so", () => {
  const workspace = stale("has c");
  const before = workspace.read("app/BUILD.bazel");
  const { status, stdout } = workspace.verify("--json");
  expect(status).toBe(0);
  expect(workspace.deps()).toEqual([`//c${KEEP}`, "//new"]);
  const {
    files: [
      {
        rules,
        edits: [edit],
      },
    ],
    verification,
  } = JSON.parse(stdout);
  expect(verification).toEqual({ command: "sh check.sh", isComplete: true });
  expect(rules[0].kept).toEqual([
    { label: "//c", attribute: "deps", conditions: [], reason: "sh check.sh fails without it" },
  ]);
  expect(before.slice(0, edit.start) + edit.text + before.slice(edit.end)).toBe(
    workspace.read("app/BUILD.bazel"),
  );
});

test("of two deps that can stand in for each other, one comes back", () => {
  const workspace = stale("has a || has d");
  expect(workspace.verify().status).toBe(0);
  expect(workspace.deps()).toEqual([`//d${KEEP}`, "//new"]);
});

test("a check that fails with the additions removes nothing, and its output is shown", () => {
  const workspace = stale("seq 100; printf '\\033[31mred\\033[0m\\n' >&2; exit 1");
  const { status, stderr } = workspace.verify();
  expect(status).toBe(3);
  expect(workspace.deps()).toEqual([...ALL, "//new"]);
  expect(stderr).toContain(
    "sh check.sh fails before any dep is removed\n  4 deps that seem unused were not removed.",
  );
  expect(stderr).toContain("  | 100\n");
  expect(stderr).toContain("  | red\n");
  expect(stderr).not.toContain("  | 50\n");
});

test.each([
  ["fails once", "[ $run != 2 ]", 0, ["//new"], "4 removed"],
  ["fails twice", "[ $run != 2 ] && [ $run != 4 ]", 0, ["//new"], "4 removed"],
  ["starts to fail for good", "[ $run = 1 ]", 3, [...ALL, "//new"], "it fails with the dep too"],
  ["is killed", "has c || kill -9 $$", 3, [...ALL, "//new"], "the check gave no answer"],
  [
    "breaks down half way",
    "has c || { [ $run = 2 ] && exit 1; no-such-program; }",
    3,
    ["//c", "//d", "//new"],
    "it exited with 127",
  ],
])("a check that %s blames no dep", (_, script, status, deps, message) => {
  const workspace = stale(script);
  const run = workspace.verify();
  expect(run.status, run.output).toBe(status);
  expect(run.output).toContain(message);
  expect(workspace.deps()).toEqual(deps);
});

test.each([
  [4, 0, ["//new"]],
  [36, 3, [...ALL, "//new"]],
])("a command that starts Bazel has its status %d read as Bazel's", (exit, status, deps) => {
  const workspace = stale("", {
    bazel: `#!/bin/sh\ngrep -q //a app/BUILD.bazel || exit ${exit}\n`,
  });
  fs.chmodSync(join(workspace.root, "bazel"), 0o755);
  expect(workspace.run(["--verify-command", "./bazel test"]).status).toBe(status);
  expect(workspace.deps()).toEqual(deps);
});

test("without Bazel, nothing is removed", () => {
  const workspace = stale("");
  const { status, stderr } = workspace.run(["--verify"], { env: { PATH: temporaryDirectory() } });
  expect(status).toBe(3);
  expect(stderr).toContain("it could not start (spawn bazel ENOENT)");
  expect(workspace.deps()).toEqual([...ALL, "//new"]);
});

test("the command comes from a flag or a variable, and never from the workspace", () => {
  const env = { DEPLARK_VERIFY_COMMAND: "sh check.sh" };
  const named = stale("has b");
  expect(named.run(["--verify"], { env }).status).toBe(0);
  expect(named.deps()).toEqual([`//b${KEEP}`, "//new"]);

  const unasked = stale("has b");
  expect(unasked.run([], { env }).status).toBe(0);
  expect(unasked.runs()).toEqual([]);

  for (const files of [
    { "deplark.json": '{"verify_command": "sh check.sh"}' },
    { "BUILD.bazel": "# deplark:verify_command sh check.sh\n" },
  ]) {
    const workspace = stale("", files);
    expect(workspace.run(["--verify"], { env: { PATH: temporaryDirectory() } }).stderr).toContain(
      "verify_command",
    );
    expect(workspace.runs()).toEqual([]);
  }
});

test("labels stay text, and a command of several lines gives a comment of one", () => {
  const name = "it's $(touch pwned) `touch pwned`";
  const workspace = stale("has a", {
    [`${name}/BUILD.bazel`]: project("x", "x.ts", ["//a"]),
    [`${name}/x.ts`]: "export {};\n",
  });
  expect(workspace.run(["--verify-command", "true\nsh check.sh"]).status).toBe(0);
  expect(workspace.runs()[0]).toBe(`//app //${name}:x`);
  expect(fs.existsSync(join(workspace.root, "pwned"))).toBe(false);
  expect(workspace.deps()).toEqual(["//a  # keep: true sh check.sh fails without it", "//new"]);
});

test("only what the run covers is verified, and new rules are part of the additions", () => {
  const workspace = stale("has a && test -f app/sub/BUILD.bazel", {
    "app/sub/index.ts": "export {};\n",
    ...library("other", "export {};\n", ["//a"]),
  });
  const { status, output } = workspace.verify("--generate", "app");
  expect(status, output).toBe(0);
  expect(workspace.runs()[0]).toBe("//app //app/sub");
  expect(workspace.deps()).toEqual([`//a${KEEP}`, "//new"]);
  expect(workspace.read("other/BUILD.bazel")).toContain("//a");
});

test("a file that someone edits meanwhile is left as it is, and the unconfirmed deps are named", () => {
  const workspace = stale("has a || { echo '# Mine.' >>app/BUILD.bazel; exit 1; }");
  const { status, stderr } = workspace.verify();
  expect(status).toBe(3);
  expect(workspace.read("app/BUILD.bazel")).toContain("# Mine.");
  expect(stderr).toContain("It may lack deps whose removal is not confirmed: //a, //b, //c, //d");
});

test.each([["--check"], ["--diff"], ["--watch"]])("%s cannot be verified", (flag) => {
  const { status, stderr } = stale("").verify(flag);
  expect(status).toBe(2);
  expect(stderr).toContain("--verify writes BUILD files once");
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("%s stops the check and undoes the unconfirmed removals", async (signal, status) => {
  // The first half passes in the third run, and the fourth hangs.
  const workspace = stale(
    "[ $run != 4 ] || { echo $$ >pid.new; mv pid.new pid; sleep 600; }; has d",
  );
  const child = spawn(process.execPath, [DEPLARK, "--verify-command", "sh check.sh"], {
    cwd: workspace.root,
    env: workspace.env,
    stdio: "ignore",
  });
  const pid = await vi.waitFor(() => Number(workspace.read("pid")), { timeout: 60_000 });
  expect(workspace.deps()).toEqual(["//d", "//new"]);
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([status, null]);
  expect(workspace.deps()).toEqual(["//c", "//d", "//new"]);
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), { timeout: 60_000 });
});

test("in any layout, exactly the needed deps stay, and each comment protects only its own", () => {
  const quoted = (labels: string[]) => labels.map((label) => `"${label}"`);
  const layouts: ((labels: string[]) => string)[] = [
    (labels) => `[${quoted(labels).join(", ")}]`,
    (labels) => `[\n        ${quoted(labels).join(", ")}\n    ]`,
    (labels) =>
      `[\n${quoted(labels)
        .map((each) => `        ${each},  # buildifier: leave-alone\n`)
        .join("")}    ]`,
    (labels) => `NONE + [${quoted(labels).join(",\n      ")}]`,
    (labels) => `select({":x": [${quoted(labels).join(", ")}], "//conditions:default": []})`,
  ];
  const calls = fc.sample(
    fc.record({
      listed: fc.subarray(ALL, { minLength: 1 }),
      needed: fc.constantFrom(...ALL),
      gains: fc.boolean(),
      lineEnd: fc.constantFrom("\n", "\r\n"),
    }),
    { seed: 13, numRuns: 2 * layouts.length },
  );
  const files = Object.assign({}, LIBRARIES);
  const tests = calls.flatMap(({ listed, needed, gains, lineEnd }, index) => {
    const deps = layouts[index % layouts.length](listed);
    files[`p${index}/BUILD.bazel`] =
      `NONE = []\nts_project(\n    name = "p",\n    srcs = ["p.ts"],\n    deps = ${deps},\n)\n`.replaceAll(
        "\n",
        lineEnd,
      );
    files[`p${index}/p.ts`] = gains ? 'import "../new";\n' : "export {};\n";
    return listed.includes(needed) ? `grep -q '"${needed}"' p${index}/BUILD.bazel` : [];
  });
  const workspace = sandbox({ ...files, "check.sh": tests.join(" &&\n") });
  const { status, output } = workspace.run(["--verify-command", "sh check.sh"]);
  expect(status, output).toBe(0);
  expect(workspace.run(["--check"]).status).toBe(0);

  for (const [index, { listed, needed, gains, lineEnd }] of calls.entries()) {
    const text = workspace.read(`p${index}/BUILD.bazel`);
    const wanted = [...listed.filter((label) => label === needed), ...(gains ? ["//new"] : [])];
    expect((text.match(/\/\/(?:[a-d]|new)\b/g) ?? []).sort(), text).toEqual(wanted);
    expect(text.replaceAll(lineEnd, "")).not.toMatch(/[\r\n]/);
    workspace.write({ [`p${index}/p.ts`]: 'import "../extra";\n' });
  }
  // A `# keep` on a whole list would stop these changes.
  workspace.write(library("extra"));
  workspace.run();
  for (const index of calls.keys()) {
    expect(workspace.read(`p${index}/BUILD.bazel`)).toContain("//extra");
    expect(workspace.read(`p${index}/BUILD.bazel`)).not.toContain("//new");
  }
});
