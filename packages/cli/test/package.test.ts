// Installs deplark as a user does, which takes the registry that this machine is set up for.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cleanEnvironment, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

const MAX_INSTALLED_BYTES = 100_000_000;
const SOURCES = ["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml", "tsconfig.json"].concat([
  ".gitignore",
  "LICENSE",
  "packages",
  "tools",
]);
const RELEASED = join(PROJECT, "fixtures/released");
const PNPM = ["npx", "--yes", "--prefer-offline", "pnpm@10"];

/** With `npm test`'s own variables gone, and with no compiler that works. */
const env = {
  ...Object.fromEntries(
    Object.entries(cleanEnvironment()).filter(([name]) => {
      return !/^npm_(package|lifecycle|config_local_prefix)|^INIT_CWD$/.test(name);
    }),
  ),
  CC: "false",
  CXX: "false",
  npm_config_audit: "false",
};

function run(cwd: string, [program = "", ...args]: string[], more = {}): string {
  const result = spawnSync(program, args, { cwd, env: { ...env, ...more }, encoding: "utf8" });
  expect(result.status, `${program} ${args.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

// Packing builds anew, so it is done in a copy, away from the dist/ that other tests are running.
const checkout = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "deplark-checkout-")));
let url = "";
let archive = "";
afterAll(() => fs.rmSync(checkout, { recursive: true, force: true }));

beforeAll(() => {
  const filter = (path: string) => !path.endsWith("node_modules");
  for (const name of SOURCES) {
    fs.cpSync(join(PROJECT, name), join(checkout, name), { recursive: true, filter });
  }
  const git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Copy"]]) {
    run(checkout, [...git, ...args]);
  }
  url = `git+${pathToFileURL(checkout).href}#${run(checkout, ["git", "rev-parse", "HEAD"]).trim()}`;
  fs.symlinkSync(join(PROJECT, "node_modules"), join(checkout, "node_modules"));
  archive = join(checkout, run(checkout, ["npm", "pack", "--silent"]).trim());
});

/** What the demo does not load: an extension, swc and TypeScript's parser. */
const MORE = {
  ".deplark/shell.star": `add_language(
    name = "shell",
    extensions = [".sh"],
    kinds = {"sh_library": {"srcs": "srcs", "deps": "deps"}},
    read = lambda file: [need(path, line = 1) for path in file.text.split()[1:]],
)`,
  "sh/BUILD.bazel": `sh_library(name = "a", srcs = ["a.sh"])
sh_library(name = "b", srcs = ["b.sh"])`,
  "sh/a.sh": "source sh/b.sh\n",
  "sh/b.sh": "",
  "ts/BUILD.bazel": `load("@aspect_rules_ts//ts:defs.bzl", "ts_project")
ts_project(name = "late", srcs = ["late.tsx"])
ts_project(name = "deep", srcs = ["deep.ts"])`,
  "ts/late.tsx": 'export const a = <b>{import("../web/auth")}</b>;\n',
  "ts/deep.ts": `export const a = ${"[".repeat(410)}import("../web/auth")${"]".repeat(410)};\n`,
};

/** One stale BUILD file for each language. */
const STALE = [
  "web/app",
  "ts",
  "ocaml/invoice",
  "coq/Checkout",
  "proto/order",
  "go/receipt",
  "java/receipt",
  "sh",
];

function demo() {
  const workspace = sandbox(MORE);
  fs.cpSync(join(PROJECT, "fixtures/demo"), workspace.root, { recursive: true });
  return workspace;
}

function sizeOf(path: string): number {
  const stats = fs.lstatSync(path);
  if (!stats.isDirectory()) return stats.size;
  return fs.readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0);
}

const NPM_INSTALL = ["npm", "install", "--prefer-offline", "--ignore-scripts"];
const PNPM_ADD = [...PNPM, "add", "--prefer-offline"];

test.each([
  ["npm", "the archive", () => [...NPM_INSTALL, archive]],
  ["pnpm", "the archive", () => [...PNPM_ADD, archive]],
  ["pnpm", "a git URL", () => [...PNPM_ADD, `--allow-build=deplark@${url}`, url]],
])("installed by %s from %s, it does what the checkout does", (_manager, _source, command) => {
  const home = temporaryDirectory();
  fs.writeFileSync(join(home, "package.json"), '{ "type": "module" }');
  run(home, command());
  expect(sizeOf(join(home, "node_modules"))).toBeLessThan(MAX_INSTALLED_BYTES);

  const [workspace, reference] = [demo(), demo()];
  const before = workspace.snapshot();
  const cache = { XDG_CACHE_HOME: workspace.env.XDG_CACHE_HOME };
  for (const args of [[], ["--check"], ["init", "--bot"], ["graph", "--format=html"]]) {
    run(workspace.root, [join(home, "node_modules/.bin/deplark"), ...args], cache);
    reference.run(args);
  }
  for (const path of STALE.map((directory) => `${directory}/BUILD.bazel`)) {
    expect(workspace.read(path), path).not.toBe(before[path]);
  }
  expect(workspace.snapshot()).toEqual(reference.snapshot());

  // The compiler sees only what was installed: no types of Node, and none of the checkout.
  fs.writeFileSync(
    join(home, "use.ts"),
    `import { apply, openBuildFile, plan, type Plan } from "deplark";
     import schema from "deplark/schema.json" with { type: "json" };
     const planned: Plan = await plan({ root: ${JSON.stringify(demo().root)} });
     // @ts-expect-error A misspelt option is caught.
     export const wrong = () => plan({ addonly: true });
     const isWritten = apply(planned).written.length === planned.files.length;
     const deps = openBuildFile(planned.root + "/sh").rule("a")?.items("deps");
     console.log(isWritten, deps, schema.title);`,
  );
  const tsc = join(PROJECT, "node_modules/.bin/tsc");
  run(home, [tsc, "--strict", "--module", "nodenext", "--skipDefaultLibCheck", "use.ts"]);
  expect(run(home, [process.execPath, "use.js"], cache)).toBe("true [ ':b' ] deplark.json\n");

  const script = 'export default (file: any): void => file.rule("app").set("size", "small");';
  workspace.write({ ".deplark/size.ts": script });
  run(workspace.root, [join(home, "node_modules/.bin/deplark"), "script", "size", "web/app"]);
  expect(workspace.read("web/app/BUILD.bazel")).toContain('size = "small"');

  for (const release of fs.readdirSync(RELEASED)) {
    const { $schema } = JSON.parse(
      fs.readFileSync(join(RELEASED, release, "deplark.json"), "utf8"),
    );
    expect(fs.existsSync(join(home, $schema)), $schema).toBe(true);
  }
  const notices = fs.readFileSync(join(home, "node_modules/deplark/dist/THIRD-PARTY-NOTICES.txt"));
  for (const name of ["yargs", "@dagrejs/dagre", "tree-sitter-ocaml"]) {
    expect(String(notices)).toMatch(
      new RegExp(`^${name} [\\d.]+ \\(MIT\\)\n\n[^-]*Copyright`, "m"),
    );
  }
});

// From git, npm fetches every development tool anew, which takes minutes. It then packs as above.
test("npm can resolve what it needs to build from a git URL", () => {
  const home = temporaryDirectory();
  fs.copyFileSync(join(PROJECT, "package.json"), join(home, "package.json"));
  run(home, [...NPM_INSTALL, "--package-lock-only"]);
  const { packages } = JSON.parse(fs.readFileSync(join(home, "package-lock.json"), "utf8"));
  expect(packages).toHaveProperty(["node_modules/esbuild"]);
});
