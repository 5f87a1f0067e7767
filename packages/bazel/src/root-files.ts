import { type CallExpression, type Expression, keywordArgument } from "@deplark/starlark";
import type { Diagnostic } from "./diagnostic.ts";
import { type FileTree, MEBIBYTE } from "./file-tree.ts";
import { parseStarlark, readStarlark, unreadable } from "./starlark-files.ts";

/** The files that make a directory the root of a workspace. */
export const ROOT_MARKERS = ["MODULE.bazel", "REPO.bazel", "WORKSPACE.bazel", "WORKSPACE"];

/** What the files at the root say about the workspace. */
export interface RootFiles {
  /** The names by which labels may refer to the main repository. */
  readonly ownNames: readonly string[];
  /** The directories of `.bazelignore`. */
  readonly ignoredPaths: ReadonlySet<string>;
  /** The patterns of `ignore_directories` in `REPO.bazel`. */
  readonly ignoredPatterns: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

export function readRootFiles(tree: FileTree): RootFiles {
  const listing = tree.list("");
  const exists = (name: string): boolean => listing.ok && listing.value.has(name);
  const diagnostics: Diagnostic[] = [];

  const calls = ROOT_MARKERS.filter(exists).flatMap((path) => {
    const file = parseStarlark(path, readStarlark(tree, path));
    if (!file.ok) diagnostics.push(file.diagnostic);
    return (file.ok ? file.value.statements : []).flatMap((statement) => {
      const node = statement.kind === "expression" ? statement.expression : undefined;
      return node?.kind === "call" ? [node] : [];
    });
  });
  const callsTo = (name: string): CallExpression[] =>
    calls.filter(({ callee }) => callee.kind === "identifier" && callee.name === name);

  let ignored: string[] = [];
  if (exists(".bazelignore")) {
    const bytes = tree.read(".bazelignore", MEBIBYTE);
    if (bytes.ok) ignored = bytes.value.toString().split("\n");
    else diagnostics.push(unreadable(".bazelignore", bytes.reason));
  }

  return {
    ownNames: [...callsTo("module"), ...callsTo("workspace")].flatMap((call) =>
      stringsOf((keywordArgument(call, "repo_name") ?? keywordArgument(call, "name"))?.value),
    ),
    ignoredPaths: new Set(
      ignored
        .map((line) => line.trim().replace(/^\.\/|\/+$/g, ""))
        .filter((line) => line !== "" && !line.startsWith("#")),
    ),
    ignoredPatterns: callsTo("ignore_directories").flatMap((call) =>
      stringsOf(call.arguments[0]?.value),
    ),
    diagnostics,
  };
}

function stringsOf(node: Expression | undefined): string[] {
  if (node?.kind === "list") return node.items.flatMap(stringsOf);
  return node?.kind === "string" ? [node.value] : [];
}
