import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scene } from "./bot-scene.ts";
import { buildifier, offline, requireProgram } from "./programs.ts";
import { DEPLARK, type Files, sandbox, temporaryDirectory } from "./sandbox.ts";

/** A library puts its sources into the runfiles, and a test passes if it finds some files there. */
const RULES = `
def _runfiles(ctx, files):
    runfiles = ctx.runfiles(files)
    for dep in ctx.attr.deps:
        runfiles = runfiles.merge(dep[DefaultInfo].default_runfiles)
    return runfiles

def _library(ctx):
    runfiles = _runfiles(ctx, ctx.files.srcs)
    for name in ctx.attr.compiles_with:
        if name + "/index.ts" not in [file.path for file in runfiles.files.to_list()]:
            fail("cannot compile without " + name)
    return [DefaultInfo(runfiles = runfiles)]

ts_library = rule(
    implementation = _library,
    attrs = {"srcs": attr.label_list(allow_files = True), "deps": attr.label_list(), "compiles_with": attr.string_list()},
)

def _test(ctx):
    script = ctx.actions.declare_file(ctx.label.name + ".sh")
    lines = ["cat %s/index.ts || exit 1" % name for name in ctx.attr.loads]
    ctx.actions.write(script, "\\n".join(["#!/bin/sh"] + lines), is_executable = True)
    return [DefaultInfo(executable = script, runfiles = _runfiles(ctx, []))]

loading_test = rule(implementation = _test, attrs = {"deps": attr.label_list(), "loads": attr.string_list()}, test = True)
`;

const LOAD = 'load("//:rules.bzl", "loading_test", "ts_library")\n\n';

function library(name: string, deps: string[] = [], more = ""): Files {
  const list = deps.length > 0 ? `deps = ${JSON.stringify(deps)},` : "";
  return {
    [`${name}/BUILD.bazel`]: buildifier(
      `${LOAD}ts_library(name = "${name}", srcs = ["index.ts"], visibility = ["//visibility:public"], ${list}${more})`,
    ),
    [`${name}/index.ts`]: "export {};\n",
  };
}

/** A workspace, with a `bazel` on the PATH that downloads nothing and keeps its files apart. */
function bazelWorkspace(files: Files) {
  const tools = temporaryDirectory();
  const real = spawnSync("sh", ["-c", "command -v bazel"], { encoding: "utf8" }).stdout.trim();
  const startup = `--nohome_rc --max_idle_secs=60 --output_user_root='${temporaryDirectory()}' --host_jvm_args=-XX:TieredStopAtLevel=1`;
  fs.writeFileSync(join(tools, "bazel"), `#!/bin/sh\nexec '${real}' ${startup} "$@"\n`, {
    mode: 0o755,
  });
  fs.symlinkSync(DEPLARK, join(tools, "deplark"));

  const workspace = sandbox({
    WORKSPACE: "",
    "BUILD.bazel": "",
    ".bazelrc": `build ${offline()}\n`,
    "rules.bzl": RULES,
    ...files,
  });
  const env = { ...workspace.env, PATH: tools + delimiter + process.env.PATH };
  const bazel = (...args: string[]) =>
    spawnSync(join(tools, "bazel"), args, { cwd: workspace.root, env, encoding: "utf8" });

  return { ...workspace, env, bazel, verify: () => workspace.run(["--verify"], { env }) };
}

test(
  "of twenty unused deps, exactly the two that a test loads come back",
  { timeout: 300_000 },
  (context) => {
    requireProgram(context, "bazel", "bazel-bootstrap");
    const names = Array.from({ length: 20 }, (_, index) => `lib${String(index).padStart(2, "0")}`);
    const workspace = bazelWorkspace({
      ...Object.assign({}, ...[...names, "cart"].map((name) => library(name))),
      ...library(
        "app",
        names.map((name) => `//${name}`),
      ),
      "app/index.ts": 'import "../cart";\n',
      ...library("shell", ["//app"]),
      "shell/index.ts": 'import "../app";\n',
      // The test reaches the changed rule only through another. The other two would fail if they were run.
      "tests/BUILD.bazel": `${LOAD}loading_test(name = "smoke", deps = ["//shell"], loads = ["cart", "lib04", "lib13"])
loading_test(name = "by_hand", deps = ["//shell"], loads = ["nothing"], tags = ["manual"])
loading_test(name = "unrelated", loads = ["nothing"])
test_suite(name = "suite", tests = [":smoke", ":unrelated"])
`,
    });
    onTestFinished(() => void workspace.bazel("shutdown"));
    expect(workspace.run(["init"]).status).toBe(0);

    const { status, stdout, stderr } = workspace.bazel("run", "//:update-deps", "--", "--verify");
    expect(status, stderr).toBe(0);
    const after = workspace.read("app/BUILD.bazel");
    expect(after).toContain(`    deps = [
        "//cart",
        "//lib04",  # keep: //tests:smoke fails without it
        "//lib13",  # keep: //tests:smoke fails without it
    ],
`);
    expect(buildifier(after)).toBe(after);
    expect(stdout).toMatch(/= \/\/lib04 +put back: \/\/tests:smoke fails without it/);
    expect(stdout).toContain("1 added, 18 removed, 2 put back.");
    expect(stderr).toMatch(/Checking without 20 deps\n +failed in \d+ s/);
    expect(workspace.run(["--check"]).status).toBe(0);

    // No test depends on //tool, and its dep is needed to build it.
    workspace.write(library("tool", ["//lib01", "//lib02"], 'compiles_with = ["lib02"]'));
    const built = workspace.verify();
    expect(built.status, built.output).toBe(0);
    expect(workspace.read("tool/BUILD.bazel")).toContain(
      '[\n        "//lib02",  # keep: //tool:tool fails without it\n    ]',
    );

    // A test that fails already keeps every dep, and blames none.
    const stale = library("shell", ["//app", "//lib01"])["shell/BUILD.bazel"];
    workspace.write({
      "shell/BUILD.bazel": stale,
      "more/BUILD.bazel": `${LOAD}loading_test(name = "red", deps = ["//shell"], loads = ["nothing"])\n`,
    });
    const red = workspace.verify();
    expect(red.status).toBe(3);
    expect(red.stderr).toContain("//more:red fails before any dep is removed");
    expect(red.stderr).toMatch(/\| \/\/more:red +FAILED/);
    expect(workspace.read("shell/BUILD.bazel")).toBe(stale);

    // So does a failure of Bazel itself.
    fs.appendFileSync(join(workspace.root, ".bazelrc"), "test --no_such_flag\n");
    const broken = workspace.verify();
    expect(broken.status).toBe(3);
    expect(broken.stderr).toContain("the check gave no answer: it exited with 2");
    expect(workspace.read("shell/BUILD.bazel")).toBe(stale);
  },
);

test(
  "the bot verifies in a Bazel of its own, and leaves nothing of it behind",
  { timeout: 300_000 },
  async (context) => {
    requireProgram(context, "bazel", "bazel-bootstrap");
    const { snapshot, env } = bazelWorkspace({ ...library("cart"), ...library("app", ["//cart"]) });
    const { bot, pulls, temporary } = await scene(snapshot());
    const { status, stderr } = await bot(["--verify"], { env: { PATH: env.PATH } });
    expect(status, stderr).toBe(0);
    expect(pulls[0].body).toContain("0 added, 1 removed.\n\nThese changes pass `bazel test`");
    expect(fs.readdirSync(temporary)).toEqual([]);
  },
);
