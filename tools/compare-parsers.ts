// Holds deplark's parsers against buildifier's and TypeScript's on a checkout.
//
//     npx tsx tools/compare-parsers.ts DIRECTORY
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { typescript } from "@deplark/analyzer-typescript";
import { diskTree, parseStarlark, readStarlark } from "@deplark/bazel";
import { readSourceText } from "@deplark/engine";
import ts from "typescript";

const root = process.argv[2] ?? ".";
const tree = diskTree(root);
const paths = readdirSync(root, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => relative(root, join(entry.parentPath, entry.name)));
let differences = 0;

function differ(path: string, how: string): void {
  differences++;
  console.log(`${path}: ${how}`);
}

/** Buildifier exits with 1 for a file that it cannot parse. */
function buildifierParses(path: string): boolean {
  return spawnSync("npx", ["buildifier", "-mode=check", join(root, path)]).status !== 1;
}

/** What the compiler asks its host to resolve, and the references that it notes. */
function importsByCompiler(path: string, text: string): string[] {
  const options = { noLib: true, allowJs: true, types: [] };
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const found = [...file.referencedFiles, ...file.typeReferenceDirectives].map(
    (each) => each.fileName,
  );
  ts.createProgram([path], options, {
    ...ts.createCompilerHost(options),
    getSourceFile: (name) => (name === path ? file : undefined),
    resolveModuleNameLiterals(literals) {
      found.push(...literals.map((literal) => literal.text));
      return literals.map(() => ({ resolvedModule: undefined }));
    },
  });
  return found;
}

/** deplark also follows `require` in TypeScript, mocks and URLs, which the compiler passes over. */
const BEYOND_THE_COMPILER =
  /(?:\brequire|\.resolve|\b(?:jest|vi)\.[\w.()]+(?:<.*>)?|\bmock\.module|\bnew URL)\(\s*$/;

const starlark = paths.filter((path) => /(?:^|\/)BUILD(?:\.bazel)?$|\.bzl$/.test(path));
for (const path of starlark) {
  const parsed = parseStarlark(path, readStarlark(tree, path));
  if (!parsed.ok && buildifierParses(path)) differ(path, parsed.diagnostic.message);
}

const sources = paths.filter((path) => /\.[cm]?[jt]sx?$/.test(path));
let imports = 0;
for (const path of sources) {
  const text = readSourceText(tree, path);
  if (!text.ok) continue;
  const theirs = new Set(importsByCompiler(path, text.value));
  const ours = typescript.read(path, text.value).imports;
  const lines = text.value.split("\n");
  const missed = [...theirs].filter((name) => !ours.some(({ specifier }) => specifier === name));
  const extra = ours.filter(({ specifier, line, column }) => {
    const before = (lines[line - 2] ?? "") + (lines[line - 1] ?? "").slice(0, column - 1);
    return !theirs.has(specifier) && !BEYOND_THE_COMPILER.test(before);
  });
  imports += theirs.size;
  if (missed.length > 0) differ(path, `misses ${missed.join(", ")}`);
  if (extra.length > 0) differ(path, `adds ${extra.map(({ specifier }) => specifier).join(", ")}`);
}

console.log(
  `${starlark.length} Starlark files, ${sources.length} sources with ${imports} imports, ${differences} differences`,
);
process.exitCode = differences > 0 ? 1 : 0;
