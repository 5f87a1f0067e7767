import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { diskTree } from "@deplark/bazel";
import { readSourceText } from "@deplark/engine";
import { readImports } from "../src/imports.ts";

export interface Reading {
  readonly path: string;
  /** Each import as its line, its module and its name. A fault is among them too. */
  readonly ours: readonly string[];
  /** `null` if Python refuses the file. */
  readonly theirs: readonly string[] | null;
}

/** Reads every Python file below a directory with the scanner, and with the `ast` of `python3`. */
export function readBothWays(root: string): Reading[] {
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && /\.pyi?$/.test(entry.name))
    .map((entry) => relative(root, join(entry.parentPath, entry.name)));
  const output = execFileSync("python3", [join(import.meta.dirname, "ast_imports.py")], {
    cwd: root,
    input: JSON.stringify(paths),
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  const answers: (string[] | null)[] = JSON.parse(output);
  const tree = diskTree(root);
  return paths.map((path, index) => {
    const text = readSourceText(tree, path);
    const ours = text.ok ? describe(path, text.value) : [text.diagnostic.message];
    return { path, ours, theirs: answers[index]?.sort() ?? null };
  });
}

function describe(path: string, text: string): string[] {
  const { imports, problems = [] } = readImports(path, text);
  const statements = imports
    .filter(({ form }) => form === "statement")
    .flatMap(({ line, specifier, names }) => {
      return names?.map((name) => `${line} ${specifier} ${name}`) ?? `${line} ${specifier}`;
    });
  const errors = problems.filter(({ severity }) => severity === "error");
  return [...statements, ...errors.map(({ line, message }) => `${line}: ${message}`)].sort();
}
