import { type Diagnostic, startOf, warningAt } from "./diagnostic.ts";
import { type FileTree, MEBIBYTE } from "./file-tree.ts";
import { resolvePath } from "./paths.ts";
import { settingsText } from "./settings-text.ts";

/** What the workspace's `.bazelrc` says about a plain `bazel build`. */
export interface Bazelrc {
  /** The directories that `--deleted_packages` makes ordinary directories. */
  readonly deletedPackages: ReadonlySet<string>;
  readonly disablesBzlmod: boolean;
}

/** The commands whose options `bazel build` takes, in the order in which it applies them. */
const COMMANDS = ["always", "common", "build"];
const IMPORTS = new Set(["import", "try-import", "try-import-if-bazel-version"]);
const WORD = /#.*|(?:[^\s"'\\#]|\\.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')+/g;

export function readBazelrc(tree: FileTree, exists: boolean, diagnostics: Diagnostic[]): Bazelrc {
  const lines = exists ? readLines(tree, ".bazelrc", new Set(), diagnostics) : [];
  const options = optionsOf(lines, "", new Set());
  const deleted = valuesOf(options, "--deleted_packages").flatMap((list) => list.split(","));
  const bzlmod = options.findLast((option) => /^--(?:no)?enable_bzlmod(?:=|$)/.test(option));
  return {
    deletedPackages: new Set(
      deleted.filter((name) => name !== "").map((name) => name.replace(/^@*\/\//, "")),
    ),
    disablesBzlmod: /^--no|=(?:false|f|no|n|0)$/i.test(bzlmod ?? ""),
  };
}

/** The words of each line, with imports replaced by their lines. Only the workspace is read. */
function readLines(
  tree: FileTree,
  path: string,
  seen: Set<string>,
  diagnostics: Diagnostic[],
): string[][] {
  const bytes = seen.has(path) ? undefined : tree.read(path, MEBIBYTE);
  seen.add(path);
  const text = bytes?.ok ? settingsText(path, bytes.value, diagnostics) : "";
  if (/\r[^\r\n]/.test(text)) {
    const message = "deplark applies each line, but Bazel does not, since the lines end in CR";
    diagnostics.push(warningAt(startOf(path), "encoding", message, "End the lines with LF."));
  }
  const lines = text.replace(/\\(?:\r\n?|\n)/g, "").split(/[\r\n]/);
  return lines.flatMap((line) => {
    const words = wordsOf(line);
    if (!IMPORTS.has(words[0] ?? "")) return [words];
    const imported = resolvePath("", (words.at(-1) ?? "").replace(/^%workspace%\/+/, ""));
    return imported ? readLines(tree, imported, seen, diagnostics) : [];
  });
}

function wordsOf(line: string): string[] {
  return (line.match(WORD) ?? [])
    .filter((word) => !word.startsWith("#"))
    .map((word) => word.replace(/\\(.)|["']/g, "$1"));
}

/** The options of the lines for `build` and `suffix`, each `--config` followed by its own options. */
function optionsOf(lines: readonly string[][], suffix: string, seen: Set<string>): string[] {
  if (seen.has(suffix)) return [];
  seen.add(suffix);
  const words = COMMANDS.flatMap((command) =>
    lines.filter(([first]) => first === command + suffix).flatMap((line) => line.slice(1)),
  );
  return words.flatMap((word, index) => {
    const config = valueAt(words, index, "--config");
    return config === undefined ? [word] : [word, ...optionsOf(lines, `:${config}`, seen)];
  });
}

function valuesOf(words: readonly string[], option: string): string[] {
  return words.flatMap((_, index) => valueAt(words, index, option) ?? []);
}

/** The word at `index` as the value of an option, given as `--option=value` or `--option value`. */
function valueAt(words: readonly string[], index: number, option: string): string | undefined {
  const word = words[index];
  if (words[index - 1] === option) return word;
  return word?.startsWith(`${option}=`) ? word.slice(option.length + 1) : undefined;
}
