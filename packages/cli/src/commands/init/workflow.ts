import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { startOf } from "@deplark/bazel";
import { findNodeAtLocation } from "jsonc-parser";
import { parseOriginal } from "../../files/json-file.ts";
import { readOriginal } from "../../files/read-original.ts";
import { readTemplate, type Step, warning } from "./step.ts";

const NAME = "update-deps.yml";

/** Adds the nightly workflow at the top of the git checkout, which may lie above the workspace. */
export function workflow(root: string): Step[] {
  const top = checkoutOf(root) ?? root;
  const path = between(root, join(top, ".github/workflows", NAME));
  const original = readOriginal(root, path);
  if (!original.ok) return [original.diagnostic];
  if (original.value !== null) {
    if (original.value.includes("deplark")) return [];
    const advice = "To get the nightly workflow, rename the file and run deplark init --bot again.";
    return [warning(startOf(path), "this workflow does something else, and stays", advice)];
  }

  const source = sourceOfDeplark(root);
  // In an expression of GitHub's, a string is the one way to write the characters that open one.
  const directory = (between(top, root) || ".").replaceAll("${{", () => "${{ '${{' }}");
  const after = readTemplate(NAME)
    .replace("INSTALL_COMMAND", installCommand(root, source))
    .replace("WORKSPACE_DIRECTORY", () => JSON.stringify(directory));
  return [
    { path, before: null, after, gains: "the nightly pull request" },
    ...checkSource(root, top, source),
  ];
}

/** What `package.json` says to install as deplark. */
function sourceOfDeplark(root: string): string | undefined {
  const text = readOriginal(root, "package.json");
  const json = parseOriginal("package.json", (text.ok && text.value) || "");
  return ["devDependencies", "dependencies"].flatMap((section) => {
    const node = json.ok && json.value && findNodeAtLocation(json.value, [section, "deplark"]);
    return node ? [String(node.value)] : [];
  })[0];
}

/** The job may write to the repository, so it runs as few install scripts as it can. */
function installCommand(root: string, source: string | undefined): string {
  const has = (lock: string): boolean => existsSync(join(root, lock));
  // pnpm runs only those that the repository has approved.
  if (has("pnpm-lock.yaml")) return "npx --yes pnpm@10 install --frozen-lockfile";
  const command = has("package-lock.json") ? "npm ci" : "npm install --no-package-lock";
  // From git, deplark is built by a script of its own.
  return source === undefined || source.endsWith(".tgz") ? `${command} --ignore-scripts` : command;
}

/** The workflow installs on a machine that has only the checkout. */
function checkSource(root: string, top: string, source: string | undefined): Step[] {
  const [, git, path] = /^(?:(git\+)?file|link):(.*)/s.exec(source ?? "") ?? [];
  const isOutside =
    git ?? (path !== undefined && /^\.\.(\/|$)/.test(between(top, resolve(root, path))));
  if (source !== undefined && !isOutside) return [];
  const cause =
    source === undefined ? "is not a dependency here" : "comes from outside the checkout";
  return [
    warning(
      startOf("package.json"),
      `deplark ${cause}, so the workflow cannot install it`,
      "Commit the archive that npm pack makes and install that, or install from a hosted git URL.",
    ),
  ];
}

function checkoutOf(directory: string): string | undefined {
  if (existsSync(join(directory, ".git"))) return directory;
  return dirname(directory) === directory ? undefined : checkoutOf(dirname(directory));
}

function between(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, "/");
}
