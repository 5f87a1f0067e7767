import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { startOf } from "@deplark/bazel";
import { findNodeAtLocation } from "jsonc-parser";
import { parseOriginal } from "./json-file.ts";
import { readOriginal, readTemplate, type Step, warning } from "./step.ts";

const NAME = "update-deps.yml";

/** By lock file. pnpm runs no script of a dependency that the repository has not approved. */
const INSTALL_COMMANDS = [
  ["pnpm-lock.yaml", "npx --yes pnpm@10 install --frozen-lockfile"],
  ["package-lock.json", "npm ci --ignore-scripts"],
] as const;
const INSTALL_WITHOUT_LOCK = "npm install --ignore-scripts --no-package-lock";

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

  const [, install = INSTALL_WITHOUT_LOCK] =
    INSTALL_COMMANDS.find(([lock]) => existsSync(join(root, lock))) ?? [];
  // In an expression of GitHub's, a string is the one way to write the characters that open one.
  const directory = (between(top, root) || ".").replaceAll("${{", () => "${{ '${{' }}");
  const after = readTemplate(NAME)
    .replace("INSTALL_COMMAND", install)
    .replace("WORKSPACE_DIRECTORY", () => JSON.stringify(directory));
  return [
    { path, before: null, after, gains: "the nightly pull request" },
    ...checkSource(root, top),
  ];
}

/** The workflow gets deplark from `package.json`, on a machine that has only the checkout. */
function checkSource(root: string, top: string): Step[] {
  const text = readOriginal(root, "package.json");
  const json = parseOriginal("package.json", (text.ok && text.value) || "");
  const [source] = ["devDependencies", "dependencies"].flatMap((section) => {
    const node = json.ok && json.value && findNodeAtLocation(json.value, [section, "deplark"]);
    return node ? [String(node.value)] : [];
  });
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
