// Holds the analyzer for C and C++ against g++ and Bazel.
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bazelIn, offline, requireProgram } from "./programs.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const HEADERS = ["a", "b", "c", "d", "wrong"];
const WRONG = '#include "lib/wrong.h"';

/** Whole lines, each of which could make a careless reader lose its place. */
const LINES = [
  ...['#include "lib/a.h"', '/*\n*/ # /**/ include "lib/b.h" // "', '#inc\\\nlude "lib/\\\nc.h"'],
  ...['%:include "lib/d.h"', `// \\\n${WRONG}`, `/* //\n${WRONG}\n*/`, `/\\\n*\n${WRONG}\n*\\\n/`],
  ...[
    `R"x(\n)"\n${WRONG}\n)x"`,
    `LR"(\n)\\\n"\n${WRONG}\n)"`,
    `"\\\n${WRONG}"`,
    `x /*\n*/ ${WRONG}`,
  ],
  ...[`1'0 /* '\n${WRONG}\n*/`, `'"' /* "\n${WRONG}\n*/`, '"/*"', '"\\"/*"', "// /*", 'BAR"("'],
];

test("the includes behind the deps are those that g++ reads", (context) => {
  requireProgram(context, "g++", "g++");
  const texts = fc.sample(fc.shuffledSubarray(LINES), { seed: 7, numRuns: 60 });
  const names = texts.map((_, index) => `unit${index}`);
  const workspace = sandbox({
    ...Object.fromEntries(texts.map((lines, index) => [`${names[index]}.cc`, lines.join("\n")])),
    ...Object.fromEntries(HEADERS.map((name) => [`lib/${name}.h`, ""])),
    BUILD: names.map((name) => `cc_binary(name = "${name}", srcs = ["${name}.cc"])\n`).join(""),
    "lib/BUILD": `[cc_library(name = n, hdrs = [n + ".h"], visibility = ["//visibility:public"]) for n in ${JSON.stringify(HEADERS)}]`,
  });
  const files = names.map((name) => `${name}.cc`);
  const options = { cwd: workspace.root, encoding: "utf8" } as const;
  const rules = execFileSync("g++", ["-std=c++17", "-w", "-MM", ...files], options);
  const expected = rules
    .split(/^unit\d+\.o:/m)
    .slice(1)
    .map((rule) => rule.match(/(?<=lib\/)\w+/g)?.sort() ?? []);

  const { status, output } = workspace.run(["--lang", "cc"]);
  expect(status, output).toBe(0);
  const calls = workspace.read("BUILD").split("cc_binary").slice(1);
  expect(calls.map((call) => call.match(/(?<=lib:)\w+/g) ?? [])).toEqual(expected);
  expect(new Set(expected.flat())).toEqual(new Set(["a", "b", "c", "d"]));
});

test("a cached run follows the rules that a label is learnt from", () => {
  const rule = (deps: string) => `cc_library(name = "lib", srcs = ["lib.cc"], deps = [${deps}])`;
  const teachers = ["a", "b", "c"].flatMap((name) => [
    [`${name}/BUILD`, rule('"@kit"')],
    [`${name}/lib.cc`, name === "c" ? "" : "#include <tool.h>"],
  ]);
  const workspace = sandbox({
    ...Object.fromEntries(teachers),
    "app/BUILD": rule(""),
    "app/lib.cc": "#include <tool.h>",
  });
  const check = (...flags: string[]) => workspace.run(["--lang", "cc", "--check", ...flags]);
  expect(check().status).toBe(0);

  workspace.write({ "c/lib.cc": "#include <tool.h>" });
  const [{ added }] = JSON.parse(check("--json").stdout).files[0].rules;
  expect(added).toMatchObject([{ label: "@kit", learntFrom: 3 }]);
  expect(check("--json", "app").stdout).toContain('"learntFrom": 3');
});

test("Bazel refuses stale deps, and builds and links the updated and the generated rules", (context) => {
  requireProgram(context, "g++", "g++");
  requireProgram(context, "bazel", "bazel-bootstrap");
  const workspace = sandbox({ WORKSPACE: "" });
  cpSync(join(PROJECT, "fixtures/cc-build"), workspace.root, { recursive: true });
  const bazel = bazelIn(workspace.root);
  const build = () => bazel("build", offline(), "--spawn_strategy=local", "--keep_going", "//...");

  const { stderr: before } = build();
  expect(before).toMatch(/app\/main.cc.*shapes\/point.h: No such file/);
  // `//geo` has this header in `implementation_deps`, which its users cannot see.
  expect(before).toMatch(/point.h.*base\/units.h: No such file/);

  const update = workspace.run(["--generate"]);
  expect(update.status, update.output).toBe(0);
  expect(workspace.read("app/BUILD.bazel")).not.toContain("//base:old");
  const { status, stderr } = build();
  expect(status, stderr).toBe(0);
  const printed = execFileSync(join(workspace.root, "bazel-bin/app/app"), { encoding: "utf8" });
  expect(printed).toBe("plugin 7 42\n");
});
