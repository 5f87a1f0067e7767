import { relative } from "node:path";
import { errorAt } from "@deplark/bazel";
import {
  diagnose,
  type EditedFile,
  EditError,
  OpenFile,
  readDraft,
  wholeFile,
} from "@deplark/editor";
import { EXIT, UsageError } from "../../exit.ts";
import { findFiles, openEditor } from "../../files/open-editor.ts";
import { printPatch, writeFiles } from "../../files/write-files.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { count, printable } from "../../terminal.ts";
import { describeThrown, findScript, loadScript } from "./load-script.ts";
import { runToEnd } from "./run-to-end.ts";

interface ScriptFlags {
  readonly file: string;
  readonly patterns: readonly string[] | undefined;
  readonly diff: boolean | undefined;
  readonly check: boolean | undefined;
  readonly repo_root: string | undefined;
}

/** Saving is left to the command, or neither `--diff` nor a later throw could hold it back. */
class LentFile extends OpenFile {
  override save(): never {
    throw new EditError("a script does not save; deplark does once it has run on every file");
  }
}

export async function runScript(flags: ScriptFlags, args: readonly string[]): Promise<number> {
  const workspace = openEditor(flags.repo_root);
  const { root } = workspace;
  const path = findScript(root, flags.file);
  const found = findFiles(workspace, flags.patterns?.length ? flags.patterns : ["//..."]);
  const diagnostics = [...found.diagnostics];
  const files = found.paths.flatMap((each) => {
    try {
      return new LentFile(root, readDraft(root, each), workspace.layout);
    } catch (error) {
      diagnostics.push(diagnose(error, wholeFile(each)));
      return [];
    }
  });

  let current = relative(root, path);
  try {
    await runToEnd(async () => {
      const script = await loadScript(path);
      for (const file of files) {
        current = file.path;
        await script(file, args);
      }
      current = relative(root, path);
    });
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const [first, ...rest] = describeThrown(error);
    const message = `the script failed: ${first}`;
    const failure = errorAt(wholeFile(current), "script", message, ...rest, "Nothing was written.");
    printDiagnostics([...diagnostics, failure]);
    return EXIT.failed;
  }

  const changed = files
    .filter((file) => file.changed)
    .map((file): EditedFile => ({ path: file.path, before: file.saved, after: file.text }));
  if (flags.diff) await printPatch(changed);
  else if (flags.check) report("would change", changed);
  else {
    const outcome = writeFiles(root, changed);
    diagnostics.push(...outcome.diagnostics);
    report("changed", outcome.written);
  }
  printDiagnostics(diagnostics);
  if (diagnostics.length > 0) return EXIT.failed;
  return (flags.diff || flags.check) && changed.length > 0 ? EXIT.stale : EXIT.ok;
}

/** On standard error, since standard output is the script's. */
function report(verb: string, files: readonly EditedFile[]): void {
  const lines = files.map(({ path }) => `  ${printable(path)}\n`);
  process.stderr.write(`The script ${verb} ${count(files.length, "file")}.\n${lines.join("")}`);
}
