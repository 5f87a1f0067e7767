import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { sandbox, temporaryDirectory } from "./sandbox.ts";

const FILES = {
  "BUILD.bazel": 'proto_library(name = "a", srcs = ["a.proto"])\n',
  "a.proto": 'import "google/protobuf/any.proto";\n',
};

/** The environment of a run that kills itself when it first calls a function of a module. */
function killedAt(module: string, name: string): object {
  const path = join(temporaryDirectory(), "kill.mjs");
  fs.writeFileSync(
    path,
    `import target from "${module}";
     import { syncBuiltinESMExports } from "node:module";
     target.${name} = () => process.kill(process.pid, "SIGKILL");
     syncBuiltinESMExports();`,
  );
  return { NODE_OPTIONS: `--import ${pathToFileURL(path).href}` };
}

function temporaryFiles(directory: string): string[] {
  const paths = fs.readdirSync(directory, { recursive: true, encoding: "utf8" });
  return paths.filter((path) => path.endsWith(".tmp"));
}

test.each([[["--no-cache"]], [["edit", "add tags x", "//:a"]]])(
  "what a killed %j leaves beside a BUILD file is removed by the next run",
  (args) => {
    const { root, run } = sandbox(FILES);
    run(args, { env: killedAt("node:fs", "renameSync") });
    expect(temporaryFiles(root)).toHaveLength(1);
    expect(run(args).status).toBe(0);
    expect(temporaryFiles(root)).toEqual([]);
  },
);

test("what a killed run leaves in the cache is removed by the next run", () => {
  const { env, run } = sandbox(FILES);
  run(["--check"], { env: killedAt("node:fs", "renameSync") });
  expect(temporaryFiles(env.XDG_CACHE_HOME)).toHaveLength(1);
  run(["--check"]);
  expect(temporaryFiles(env.XDG_CACHE_HOME)).toEqual([]);
});

test("the copies that a killed run made for codept are removed by the next run", () => {
  const { run } = sandbox({
    "BUILD.bazel": '# deplark:ocaml_reader codept\nocaml_module(name = "A", struct = "a.ml")\n',
    "a.ml": "let x = 1\n",
  });
  const env = { TMPDIR: temporaryDirectory() };
  run([], { env: { ...env, ...killedAt("node:child_process", "spawnSync") } });
  expect(temporaryFiles(env.TMPDIR)).toHaveLength(1);
  run([], { env });
  expect(temporaryFiles(env.TMPDIR)).toEqual([]);
});

test("the temporary files of a live run and of other programs stay", () => {
  const others = [".BUILD.bazel.tmp", `.deplark-${process.pid}-0123456789ab.tmp`];
  const { root, run } = sandbox({
    ...FILES,
    ...Object.fromEntries(others.map((name) => [name, ""])),
  });
  expect(run().stdout).toContain("any_proto");
  expect(temporaryFiles(root).sort()).toEqual(others);
});
