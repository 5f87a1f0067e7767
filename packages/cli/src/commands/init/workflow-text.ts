import type { Source } from "./source.ts";
import { readTemplate } from "./step.ts";

/** These commands run every night, so an upgrade of deplark needs no change to the workflow. */
const PRINT_LISTED = `node -p 'p = require("./package.json"); p.devDependencies?.deplark ?? p.dependencies.deplark'`;
const PRINT_NEWEST_ARCHIVE = String.raw`printf '%s\n' ./deplark-*.tgz | sort -V | tail -n 1`;

export interface WorkflowFacts {
  /** No other workflow may have this name, since it is also the concurrency group. */
  readonly name: string;
  /** The path of the workspace from the top of the checkout. */
  readonly workspace: string;
  readonly source: Source;
  readonly hasSubmodules: boolean;
}

export function workflowText({ name, workspace, source, hasSubmodules }: WorkflowFacts): string {
  const values = new Map([
    ["WORKFLOW_NAME", name],
    ["WORKSPACE_DIRECTORY", JSON.stringify(escapeExpressions(workspace))],
    ["SUBMODULES", hasSubmodules ? "recursive" : "false"],
    ["PRINT_SOURCE", isListed(source) ? PRINT_LISTED : PRINT_NEWEST_ARCHIVE],
    // The job may write to the repository, so it runs no install script unless it must. From git,
    // deplark is built by a script of its own.
    ["NPM_FLAGS", source.kind === "hosted-git" ? "--no-audit" : "--no-audit --ignore-scripts"],
  ]);
  return readTemplate("update-deps.yml").replace(/\b[A-Z_]+\b/g, (word) => {
    return values.get(word) ?? word;
  });
}

/** In an expression of GitHub's, a string is the one way to write the characters that open one. */
export function escapeExpressions(text: string): string {
  return text.replaceAll("${{", () => "${{ '${{' }}");
}

/**
 * Whether the workflow installs what `package.json` lists. It never asks a registry for the name
 * deplark, which may belong to anyone there.
 */
function isListed(source: Source): boolean {
  if (source.kind === "archive") return source.isListed;
  return source.kind === "hosted-archive" || source.kind === "hosted-git";
}
