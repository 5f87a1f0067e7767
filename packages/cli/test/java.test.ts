// Holds the Java analyzer against javac.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { requireProgram } from "./programs.ts";
import { PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

type Workspace = ReturnType<typeof sandbox>;
type JavaRule = Readonly<Record<"srcs" | "deps" | "exports", string[]>>;

const QUICK_START = ["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-proc:none"];

function fixture(): Workspace {
  const workspace = sandbox({});
  cpSync(join(PROJECT, "fixtures/java"), workspace.root, { recursive: true });
  return workspace;
}

/** Reads the fixture's plain BUILD files without deplark's help. */
function rulesOf(workspace: Workspace): Map<string, JavaRule> {
  const rules = new Map<string, JavaRule>();
  for (const [path, text] of Object.entries(workspace.snapshot())) {
    const pkg = dirname(path);
    for (const [call = "", name] of text.matchAll(/^java_\w+\(\s*name = "(\w+)"[^)]*/gm)) {
      const list = (attribute: string): string[] =>
        new RegExp(`${attribute} = \\[([^\\]]*)`).exec(call)?.[1]?.match(/[\w/:.]+/g) ?? [];
      const labels = (attribute: string): string[] =>
        list(attribute).map((each) =>
          each.replace(/^:/, `//${pkg}:`).replace(/^\/\/(\w+)$/, "$&:$1"),
        );
      const srcs = list("srcs").map((file) => join(pkg, file));
      rules.set(`//${pkg}:${name}`, { srcs, deps: labels("deps"), exports: labels("exports") });
    }
  }
  return rules;
}

/** Compiles each rule against only its deps and their exports, and gives the rules that fail. */
function failuresOf(workspace: Workspace): string[] {
  const rules = rulesOf(workspace);
  const outputs = new Map<string, string[]>();
  const failures: string[] = [];

  function classPathOf(label: string): string[] {
    const known = outputs.get(label);
    if (known) return known;
    const { srcs, deps, exports } = rules.get(label) ?? expect.unreachable(label);
    const output = temporaryDirectory();
    const classPath = [output, ...deps.flatMap(classPathOf)].join(":");
    const args = [...QUICK_START, "-d", output, "-cp", classPath, ...srcs];
    const isRefused =
      srcs.length > 0 && spawnSync("javac", args, { cwd: workspace.root }).status !== 0;
    if (isRefused) failures.push(label);
    const offered = [output, ...exports.flatMap(classPathOf)];
    outputs.set(label, offered);
    return offered;
  }

  for (const label of rules.keys()) classPathOf(label);
  return failures.sort();
}

test("javac refuses the fixture before an update, and accepts it afterwards", (context) => {
  requireProgram(context, "javac", "default-jdk-headless");
  const workspace = fixture();
  expect(failuresOf(workspace)).toEqual(["//app:app", "//shop:cart"]);

  const { status, output } = workspace.run(["--lang", "java"]);
  expect(status, output).toBe(0);
  expect(failuresOf(workspace)).toEqual([]);
  const rules = rulesOf(workspace);
  expect(rules.get("//app:app")?.deps).toEqual(["//shop:cart", "//tax:tax", "//time:time"]);
  expect(rules.get("//shop:cart")?.deps).toEqual(["//shop:line"]);
});

test("a cached run follows a class that moves into another rule's file", () => {
  const workspace = fixture();
  workspace.run(["--lang", "java"]);
  expect(workspace.run(["--lang", "java", "--check"]).status).toBe(0);
  workspace.write({
    "shop/Line.java": "package shop;\n",
    "shop/Old.java": "package shop;\npublic class Old {}\nclass Line {}\n",
  });
  workspace.run(["--lang", "java", "shop"]);
  expect(rulesOf(workspace).get("//shop:cart")?.deps).toEqual(["//shop:old"]);
});

test("init turns Java on, unless Gazelle has rules_jvm's extension", () => {
  const [plain, shared] = [fixture(), fixture()];
  shared.write({
    "BUILD.bazel": `gazelle(name = "gazelle", gazelle = ":binary")
gazelle_binary(name = "binary", languages = ["@contrib_rules_jvm//java/gazelle"])`,
  });
  plain.run(["init"]);
  expect(plain.run(["--check"]).stdout).toContain("+ //shop:cart");
  expect(shared.run(["init"]).output).toContain("java stays off");
  expect(shared.run(["--check"]).status).toBe(0);
});
