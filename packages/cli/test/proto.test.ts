// Holds the Protobuf analyzer against protoc and Bazel.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bazelIn, requireProgram } from "./programs.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const FIXTURE = join(PROJECT, "fixtures/proto-imports");

/** Valid statements and comments, each of which could make a careless reader lose its place. */
const NOISE = [
  ...["\n", " ", ";", "/**/", "/* // */", '/* " */', "// /*\n", "// */\n", "// '\n"],
  ...['// import "lib/d.proto";\n', '/*\nimport "lib/d.proto";\n// */'],
  'message M# { reserved "import"; string import_ = 1 [json_name = "/*"]; }',
  String.raw`message M# { string import = 1 [json_name = '*/ \' import "lib/d.proto"; //']; }`,
];

function shuffledFiles(): Record<string, string> {
  const imports = ["a", "b", "c"].map((name) => `import "lib/${name}.proto";`);
  const bodies = fc.sample(fc.shuffledSubarray([...NOISE, ...imports]), { seed: 7, numRuns: 150 });
  return Object.fromEntries(
    bodies.map((parts, file) => {
      const body = parts.map((part, index) => part.replace("#", `${file}_${index}`)).join("");
      return [`shuffled${file}.proto`, `syntax = "proto3";${body}`];
    }),
  );
}

function importsByProtoc(root: string, files: string[]): Record<string, string[]> {
  execFileSync("protoc", ["-o", "set.pb", ...files], { cwd: root, stdio: "pipe" });
  const decode = ["--decode=google.protobuf.FileDescriptorSet", "google/protobuf/descriptor.proto"];
  const input = readFileSync(join(root, "set.pb"));
  const descriptors = execFileSync("protoc", decode, { input, encoding: "utf8" });
  return Object.fromEntries(
    descriptors
      .split(/^file \{$/m)
      .slice(1)
      .map((file) => {
        const fields = [...file.matchAll(/^ {2}(?:name|dependency): "(.*)"$/gm)];
        const [name, ...imports] = fields.map(([, value]) => value);
        return [name, imports.sort()];
      }),
  );
}

test("the imports behind the deps are those that protoc reads", (context) => {
  requireProgram(context, "protoc", "protobuf-compiler");
  const workspace = sandbox(shuffledFiles());
  cpSync(FIXTURE, workspace.root, { recursive: true });
  const protosIn = (directory: string) =>
    readdirSync(join(workspace.root, directory)).filter((name) => name.endsWith(".proto"));
  const rulesFor = (directory: string) =>
    'package(default_visibility = ["//visibility:public"])\n' +
    protosIn(directory)
      .map((file) => `proto_library(name = "${file}_", srcs = ["${file}"])\n`)
      .join("");
  workspace.write({ "BUILD.bazel": rulesFor(""), "lib/BUILD.bazel": rulesFor("lib") });

  const { status, stdout, output } = workspace.run(["--json"]);
  expect(status, output).toBe(0);
  const files = [...protosIn(""), ...protosIn("lib").map((name) => `lib/${name}`)];
  const found = Object.fromEntries(files.map((file) => [file, [] as string[]]));
  for (const { rules } of JSON.parse(stdout).files) {
    for (const { imports } of rules.flatMap((rule: { added: unknown[] }) => rule.added)) {
      for (const { location, specifier } of imports) found[location.file]?.push(specifier);
    }
  }
  for (const imports of Object.values(found)) imports.sort();
  expect(found).toEqual(importsByProtoc(workspace.root, files));
  expect(found["strings.proto"]).toEqual(["lib/a.proto", "lib/b.proto", "lib/options.proto"]);
});

test("Bazel refuses stale deps, and builds the updated and the generated rules", (context) => {
  requireProgram(context, "protoc", "protobuf-compiler");
  requireProgram(context, "bazel", "bazel-bootstrap");
  const source = (...imports: string[]) =>
    `syntax = "proto3";${imports.map((name) => `import ${name};`).join("")}`;
  const workspace = sandbox({
    WORKSPACE: 'local_repository(name = "com_google_protobuf", path = "protobuf")',
    "protobuf/WORKSPACE": "",
    "protobuf/BUILD":
      'filegroup(name = "protoc", srcs = ["run"], visibility = ["//visibility:public"])',
    "protobuf/run": '#!/bin/sh\nexec protoc "$@"\n',
    "lib/BUILD": [
      'package(default_visibility = ["//visibility:public"])',
      'proto_library(name = "back", srcs = ["back.proto"])',
      'proto_library(name = "front", srcs = ["front.proto"], deps = [":back"], exports = [":back"])',
    ].join("\n"),
    "lib/back.proto": source(),
    "lib/front.proto": source('public "lib/back.proto"'),
    "app/BUILD": 'proto_library(name = "app", srcs = ["app.proto"], deps = ["//lib:front"])',
    "app/app.proto": source('"lib/front.proto"', '"lib/back.proto"'),
    "api/BUILD": "# gazelle:proto_strip_import_prefix /api\n# gazelle:proto_import_prefix acme\n",
    "api/a/a.proto": source('"acme/b/b.proto"', '"lib/back.proto"'),
    "api/b/b.proto": source(),
  });
  chmodSync(join(workspace.root, "protobuf/run"), 0o755);
  const bazel = bazelIn(workspace.root);
  const build = (...targets: string[]) => bazel("build", "--spawn_strategy=local", ...targets);

  // `exports` does not make up for the dep that is lacking.
  expect(build("//app").stderr).toMatch(/back.proto is imported, but \/\/app:app doesn't directly/);
  expect(workspace.run(["--generate"]).status).toBe(0);
  const { status, stderr } = build("//app", "//api/a:a_proto");
  expect(status, stderr).toBe(0);
});
