import {
  diagnose,
  EditError,
  type Match,
  type Outline,
  outline,
  parseQuery,
  query,
  readDraft,
  splitQueryTargets,
  wholeFile,
} from "@deplark/editor";
import { encode, formatLocation } from "@deplark/starlark";
import { EXIT, UsageError } from "../../exit.ts";
import { findFiles, openEditor } from "../../files/open-editor.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { printable } from "../../terminal.ts";

interface QueryFlags {
  readonly targets: string;
  readonly path: string | undefined;
  readonly json: boolean | undefined;
  readonly locations: boolean | undefined;
  readonly tree: boolean | undefined;
  readonly repo_root: string | undefined;
}

/** As with grep. */
const NO_MATCH = 1;

export function runQuery(flags: QueryFlags): number {
  const workspace = openEditor(flags.repo_root);
  const { place, selector } = splitQueryTargets(flags.targets);
  const wanted = readQuery(selector, flags.path ?? "");
  const found = findFiles(workspace, [place]);
  const diagnostics = [...found.diagnostics];
  const rules = readQuery(selector, "");
  let hasRules = false;

  const results = found.paths.flatMap((path): (Match | { file: string; tree: Outline[] })[] => {
    try {
      const draft = readDraft(workspace.root, path);
      hasRules ||= query(draft, rules).length > 0;
      return flags.tree ? [{ file: path, tree: outline(draft.file) }] : query(draft, wanted);
    } catch (error) {
      diagnostics.push(diagnose(error, wholeFile(path)));
      return [];
    }
  });
  const lines = flags.json
    ? [JSON.stringify(results, undefined, 2)]
    : results.flatMap((result) => {
        if ("tree" in result) return [result.file, ...treeLines(result.tree, "  ")];
        const location = formatLocation({ file: result.file, ...result.start });
        return flags.locations ? `${location}: ${result.text}` : result.text;
      });
  process.stdout.write(encode(lines.map((line) => `${line}\n`).join("")));
  printDiagnostics(diagnostics);
  if (diagnostics.length > 0) return EXIT.failed;
  if (results.length > 0) return EXIT.ok;
  const what = hasRules ? `nothing matches ${flags.path ?? ""} in` : "no rule matches";
  process.stderr.write(`deplark: ${printable(`${what} ${flags.targets}`)}\n`);
  return NO_MATCH;
}

function readQuery(selector: string, path: string): ReturnType<typeof parseQuery> {
  try {
    return parseQuery(selector, path);
  } catch (error) {
    throw error instanceof EditError ? new UsageError(error.message) : error;
  }
}

function treeLines(nodes: readonly Outline[], indent: string): string[] {
  return nodes.flatMap(({ role, kind, start, end, text, operator, children }) => {
    const span = `${start.line}:${start.column}-${end.line}:${end.column}`;
    const detail = (text ?? operator ?? "").replace(/\r?\n/g, "\\n");
    const line = `${indent}${role}: ${kind} ${span} ${detail}`.trimEnd();
    return [line, ...treeLines(children, `${indent}  `)];
  });
}
