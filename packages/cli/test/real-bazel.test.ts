import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { diskTree } from "@deplark/bazel";
import { labelsIn, Workspace } from "@deplark/engine";
import { beforeEach, expect, test } from "vitest";
import { ANALYZERS } from "../src/analyzers.ts";
import { bazelIn, buildifier, requireProgram } from "./programs.ts";
import { type Files, PROJECT, sandbox } from "./sandbox.ts";

const FIXTURE = join(PROJECT, "fixtures/evaluation");
const RULES = readFileSync(join(FIXTURE, "tools/rules.bzl"), "utf8");
const LOAD = 'load("//tools:rules.bzl", "ts_project")\n';
const LOCAL = { WORKSPACE: "", "tools/BUILD": "", "tools/rules.bzl": RULES };

beforeEach((context) => requireProgram(context, "bazel", "bazel-bootstrap"));

/** Each rule of `bazel query --output=xml` as a line: kind, label, sources and deps. */
function rulesInXml(xml: string): string[] {
  return [...xml.matchAll(/<rule class="(\w+)".*? name="(.*?)">(.*?)<\/rule>/gs)].map(
    ([, kind, label, body = ""]) => {
      const labels = (name: string): string[] => {
        const list = new RegExp(`<list name="${name}">(.*?)</list>`, "s").exec(body)?.[1] ?? "";
        return [...list.matchAll(/value="(.*?)"/g)].map(([, value = ""]) =>
          value.replace(/^@shop/, ""),
        );
      };
      return describeRule(kind, label, labels("srcs"), labels("deps"));
    },
  );
}

function describeRule(kind: unknown, label: unknown, ...lists: string[][]): string {
  return [kind, label, ...lists.map((list) => `[${[...new Set(list)].sort().join(" ")}]`)].join(
    " ",
  );
}

test("globs, macros and comprehensions give the targets that Bazel finds", () => {
  const { root } = sandbox({ WORKSPACE: "" });
  cpSync(FIXTURE, root, { recursive: true });
  const query = bazelIn(root)("query", "//...", "--output=xml");
  expect(query.status, query.stderr).toBe(0);

  const workspace = new Workspace({ tree: diskTree(root), analyzers: ANALYZERS });
  const packages = workspace.directories().flatMap((path) => workspace.package(path) ?? []);
  const ours = packages
    .flatMap(({ targets }) => targets)
    .map((target) => {
      const lists = ["srcs", "deps"].map((name) => labelsIn(workspace.layout, target, [name]));
      return describeRule(target.kind, target.label, ...lists);
    });
  expect(packages.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  expect(ours.length).toBeGreaterThan(15);
  expect(ours.sort()).toEqual(rulesInXml(query.stdout).sort());
});

test("Bazel loads a workspace that was generated from sources alone", () => {
  const workspace = sandbox({
    WORKSPACE: 'local_repository(name = "aspect_rules_ts", path = "rules")\n',
    "rules/WORKSPACE": "",
    "rules/ts/BUILD": "",
    "rules/ts/defs.bzl": RULES,
    "app/main.ts": 'import "../lib/cart";\nimport "./views/list";\n',
    "app/main.test.ts": 'import "./main";\nimport "../lib/auth/user";\n',
    "app/views/list.ts": 'import "../../lib/auth/user";\n',
    "lib/cart/index.ts": 'import "../auth/user";\n',
    "lib/auth/user.ts": "export {};\n",
  });
  expect(workspace.run(["--generate"]).status).toBe(0);
  for (const [path, text] of Object.entries(workspace.snapshot())) {
    if (path.endsWith("BUILD.bazel")) expect(buildifier(text), path).toBe(text);
  }
  const query = bazelIn(workspace.root)(
    "query",
    "kind(rule, deps(//app:app_tests))",
    "--output=xml",
  );
  expect(rulesInXml(query.stdout).sort(), query.stderr).toEqual([
    "ts_project //app/views:views [//app/views:list.ts] [//lib/auth:auth]",
    "ts_project //app:app [//app:main.ts] [//app/views:views //lib/cart:cart]",
    "ts_project //app:app_tests [//app:main.test.ts] [//app:app //lib/auth:auth]",
    "ts_project //lib/auth:auth [//lib/auth:user.ts] []",
    "ts_project //lib/cart:cart [//lib/cart:index.ts] [//lib/auth:auth]",
  ]);
});

test("Bazel refuses the deps that deplark says break visibility or close a cycle", () => {
  const rule = (name: string, more = ""): string =>
    `ts_project(name = "${name}", srcs = ["${name}.ts"], ${more})\n`;
  const providers = {
    none: "",
    open: '["//visibility:public"]',
    closed: '["//visibility:private"]',
    pkg: '["//app/web:__pkg__"]',
    parent: '["//app:__pkg__"]',
    below: '["//app:__subpackages__"]',
    near: '["//ap:__subpackages__"]',
    group: '["//groups:apps"]',
    nested: '["//groups:nested"]',
    negated: '["//groups:others"]',
  };
  const files: Files = {
    ...LOCAL,
    "groups/BUILD":
      'package_group(name = "apps", packages = ["//app/..."])\n' +
      'package_group(name = "others", packages = ["//...", "-//app/web"])\n' +
      'package_group(name = "nested", packages = ["-//app/web"], includes = [":apps"])\n',
    "app/web/BUILD": LOAD,
    "ring/BUILD":
      LOAD + rule("a", 'deps = [":b"]') + rule("b") + rule("c") + rule("d", 'deps = [":a"]'),
    "ring/a.ts": 'import "./b";',
    "ring/b.ts": 'import "./a";\nimport "./c";',
    "ring/c.ts": "export {};",
    "ring/d.ts": 'import "./a";',
  };
  for (const [name, value] of Object.entries(providers)) {
    for (const isDefault of value === "" ? [false] : [false, true]) {
      const pkg = isDefault ? `${name}_default` : name;
      const head = isDefault ? `package(default_visibility = ${value})\n` : "";
      files[`${pkg}/BUILD`] =
        LOAD + head + rule("lib", value && !isDefault ? `visibility = ${value}` : "");
      files[`${pkg}/lib.ts`] = "export {};";
      files["app/web/BUILD"] += rule(pkg);
      files[`app/web/${pkg}.ts`] = `import "../../${pkg}/lib";`;
    }
  }
  const workspace = sandbox(files);
  const { diagnostics } = JSON.parse(workspace.run(["--json"]).stdout);
  const ours = (code: string): string[] =>
    diagnostics
      .filter((each: { code: string }) => each.code === code)
      .map((each: { message: string }) => each.message);

  const bazel = bazelIn(workspace.root);
  const analyse = (pattern: string): string =>
    bazel("build", "--nobuild", "--keep_going", pattern).stderr;
  const output = analyse("//...");
  const hidden = [...output.matchAll(/target '(\S+)' is not visible/g)].map(([, label]) => label);
  expect(new Set(hidden).size, output).toBe(9);
  expect(new Set(ours("visibility").map((message) => message.split(" ")[0]))).toEqual(
    new Set(hidden),
  );

  expect(ours("cycle")).toEqual([
    "//ring:b cannot depend on //ring:a, since that would close a cycle",
  ]);
  expect(output).not.toContain("cycle");
  workspace.write({ "ring/BUILD": workspace.read("ring/BUILD").replace('[":c"]', '[":a", ":c"]') });
  expect(analyse("//ring:all")).toContain("cycle in dependency graph");
});
