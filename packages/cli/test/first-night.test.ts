// Runs the lines of the workflow that init writes, as GitHub would: in a fresh shallow clone.
import * as fs from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { expect, test } from "vitest";
import { ARCHIVE, NPM_VARIABLES, packedArchive } from "./archive.ts";
import { TOKEN } from "./bot-github.ts";
import { BRANCH, library, scene, STALE } from "./bot-scene.ts";
import { type Files, PROJECT, sandbox, temporaryDirectory } from "./sandbox.ts";

type Scene = Awaited<ReturnType<typeof scene>>;

const archive = packedArchive();

function below(directory: string, files: Files): Files {
  const entries = Object.entries(files).map(([path, text]) => [`${directory}/${path}`, text]);
  return Object.fromEntries(entries);
}

function commitAll({ author, bare }: Scene): void {
  author("add", "-A");
  author("commit", "-m", "Set up deplark");
  author("push", bare, "main");
}

/** Does the work of actions/checkout, and runs every `run` step. Gives the checkout. */
async function night({ bare, gitIn, origin, run }: Scene, name = "update-deps.yml") {
  const [checkout, runner] = [temporaryDirectory(), temporaryDirectory()];
  const git = gitIn(checkout);
  git("clone", "--depth=1", `file://${bare}`, ".");
  const workflow = load(fs.readFileSync(join(checkout, ".github/workflows", name), "utf8"));
  const { defaults, steps } = workflow.jobs["update-deps"];
  if (steps[0].with.submodules === "recursive") {
    git("submodule", "update", "--init", "--depth=1", "--recursive");
  }
  git("remote", "set-url", "origin", `${origin}/acme/shop.git`);

  const pathFile = join(runner, "path");
  fs.writeFileSync(pathFile, "");
  for (const step of steps.filter((each) => each.run)) {
    const env = {
      ...NPM_VARIABLES,
      RUNNER_TEMP: runner,
      GITHUB_PATH: pathFile,
      PATH: fs.readFileSync(pathFile, "utf8").replaceAll("\n", ":") + process.env.PATH,
      GITHUB_TOKEN: step.env?.GITHUB_TOKEN.replace("${{ github.token }}", TOKEN),
    };
    const cwd = join(checkout, defaults.run["working-directory"]);
    const { status, stdout, stderr } = await run("bash", ["-e", "-c", step.run], { cwd, env });
    expect(status, `${step.run}\n${stdout}${stderr}`).toBe(0);
  }
  return git;
}

test("a pnpm project that neither npm nor pnpm 10 would install", async () => {
  const manifest = {
    name: "web",
    engines: { pnpm: "8" },
    devEngines: { packageManager: { name: "pnpm" } },
    scripts: { preinstall: "exit 1" },
    dependencies: { lib: "workspace:*" },
    devDependencies: { deplark: `file:../it's $mine/${ARCHIVE}` },
  };
  const repository = await scene({
    ".gitignore": "node_modules/\n*.tgz\n",
    "package.json": JSON.stringify({ devEngines: manifest.devEngines }),
    "pnpm-lock.yaml": "lockfileVersion: '6.0'\n",
    "pnpm-workspace.yaml": "packages: [web, lib]\n",
    "lib/package.json": '{ "name": "lib" }',
    [`it's $mine/${ARCHIVE}`]: archive,
    ...below("web", {
      ...STALE,
      "MODULE.bazel": "",
      ".npmrc": "engine-strict=true\n",
      "package.json": JSON.stringify(manifest),
    }),
  });
  const { author, person, remote } = repository;
  const init = () => person.run(["init", "--bot"], { cwd: "web" });
  expect(init().stderr).toMatch(/warning: git ignores this archive.*\n.*git add --force/);
  author("add", "--force", `it's $mine/${ARCHIVE}`);
  expect(init().output).toBe("All is set up already.\n");
  commitAll(repository);

  const git = await night(repository);
  expect(remote("show", `${BRANCH}-web:web/app/BUILD.bazel`)).toContain('deps = ["//auth"]');
  expect(repository.pulls).toHaveLength(1);
  expect(git("status", "--porcelain", "--ignored")).toBe("");
});

test("a second workspace, with a submodule and no package.json", async () => {
  const repository = await scene({
    "one/MODULE.bazel": "",
    ...below("two", {
      ...STALE,
      "MODULE.bazel": "",
      [ARCHIVE]: archive,
      "deplark-0.0.9.tgz": "An older archive that was left behind.",
    }),
  });
  const { author, gitIn, person, remote } = repository;
  const vendor = sandbox({ "BUILD.bazel": library("vendor"), "index.ts": "export {};\n" });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "Begin"]]) {
    gitIn(vendor.root)(...args);
  }
  author("submodule", "add", `file://${vendor.root}`, "two/vendor");
  for (const cwd of ["one", "two"]) person.run(["init", "--bot"], { cwd });
  commitAll(repository);
  expect(person.read(".github/workflows/update-deps.yml")).toContain("submodules: false");

  await night(repository, "update-deps-two.yml");
  // Without the submodule, //cart would have stayed.
  expect(remote("show", `${BRANCH}-two:two/app/BUILD.bazel`)).toContain('deps = ["//auth"]');
  expect(repository.pulls).toHaveLength(1);
});

test.each(fs.readdirSync(join(PROJECT, "fixtures/released")))(
  "a repository that %s set up, as it is and once init has updated it",
  async (release) => {
    const repository = await scene({ ...STALE, ".gitignore": "node_modules/\n" });
    const { person, pulls, remote, run } = repository;
    fs.cpSync(join(PROJECT, "fixtures/released", release), person.root, { recursive: true });
    // The user upgrades deplark itself, and changes nothing that init wrote.
    person.write({ [`tools/${ARCHIVE}`]: archive });
    const manifest = person.read("package.json").replace(`deplark-${release}.tgz`, ARCHIVE);
    person.write({ "package.json": manifest });
    const lock = ["install", "--package-lock-only"];
    expect((await run("npm", lock, { cwd: person.root, env: NPM_VARIABLES })).status).toBe(0);
    commitAll(repository);
    await night(repository);
    expect(remote("show", `${BRANCH}:app/BUILD.bazel`)).toContain('deps = ["//auth"]');

    expect(person.run(["init"]).stdout).toContain("Updated .github/workflows/update-deps.yml");
    person.write({ "auth/index.ts": 'import "../cart";\n' });
    commitAll(repository);
    await night(repository);
    expect(remote("show", `${BRANCH}:auth/BUILD.bazel`)).toContain('deps = ["//cart"]');
    expect(pulls).toHaveLength(1);
  },
);
