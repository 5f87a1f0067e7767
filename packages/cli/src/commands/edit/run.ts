import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { type Diagnostic, errorAt } from "@deplark/bazel";
import {
  type EditedFile,
  EditError,
  editWorkspace,
  type Request,
  STANDARD_INPUT,
  wholeFile,
} from "@deplark/editor";
import { decode, encode } from "@deplark/starlark";
import { printPatch, writeFiles } from "../../files/write-files.ts";
import { printDiagnostics } from "../../reporters/diagnostics.ts";
import { printable } from "../../terminal.ts";
import type { EditFlags } from "./command.ts";
import {
  listOfCommands,
  optionsOf,
  readStandardInput,
  requestsOf,
  workspaceOf,
} from "./edit-input.ts";
import { recordsAsJson, recordsAsText } from "./records.ts";

/** Buildozer's statuses, which are not those of the other commands. */
const STATUS = { ok: 0, usage: 1, failed: 2, unchanged: 3 } as const;

export async function runEdit(words: readonly string[], flags: EditFlags): Promise<number> {
  try {
    return await edit(words, flags);
  } catch (error) {
    // Other commands exit with 3 after a crash, but to buildozer's users 3 means "nothing to
    // change".
    process.exitCode = STATUS.failed;
    throw error;
  }
}

async function edit(words: readonly string[], flags: EditFlags): Promise<number> {
  let requests: Request[];
  try {
    requests = requestsOf(words, flags);
  } catch (error) {
    if (!(error instanceof EditError)) throw error;
    const commands = words.length === 0 && !flags.f ? `The commands are:\n${listOfCommands()}` : "";
    process.stderr.write(`deplark: ${printable(error.message)}\n${commands}`);
    return STATUS.usage;
  }
  const workspace = workspaceOf(flags);
  const { root } = workspace;
  const result = editWorkspace(workspace, requests, optionsOf(flags), readStandardInput);
  const diagnostics = [...result.diagnostics];
  const { buildifier } = flags;
  const files = buildifier
    ? result.files.flatMap((file) => formatWith(buildifier, file, diagnostics))
    : result.files;

  const isShown = ({ path }: EditedFile): boolean =>
    !flags.diff && (!!flags.stdout || path === STANDARD_INPUT);
  for (const { after } of files.filter(isShown)) process.stdout.write(encode(after));
  const changed = files.filter((file) => !isShown(file) && file.after !== file.before);
  if (flags.diff) {
    await printPatch(changed);
  } else {
    const outcome = writeFiles(root, changed);
    diagnostics.push(...outcome.diagnostics);
    const lines = outcome.written.map(({ path }) => `fixed ${printable(join(root, path))}\n`);
    if (!flags.quiet) process.stderr.write(lines.join(""));
  }
  printDiagnostics(diagnostics);
  process.stdout.write(encode((flags.output_json ? recordsAsJson : recordsAsText)(result.records)));

  if (diagnostics.some(({ severity }) => severity === "error")) return STATUS.failed;
  const onlyPrints = requests.every(({ invocations }) => {
    return invocations.every(({ command }) => command.scope === "print");
  });
  return changed.length > 0 || flags.stdout || onlyPrints ? STATUS.ok : STATUS.unchanged;
}

/** Formats a file with a buildifier. The result is `undefined` if the buildifier fails. */
function formatWith(program: string, file: EditedFile, diagnostics: Diagnostic[]): EditedFile[] {
  const type = file.path === STANDARD_INPUT ? "--type=build" : `--path=${file.path}`;
  const run = spawnSync(program, [type], { input: encode(file.after), maxBuffer: Infinity });
  if (run.status === 0) return [{ ...file, after: decode(run.stdout) }];
  const reason =
    run.status === null
      ? (run.error?.message ?? `signal ${run.signal}`)
      : String(run.stderr).trim() || `exit status ${run.status}`;
  diagnostics.push(errorAt(wholeFile(file.path), "edit", `${program} failed: ${reason}`));
  return [];
}
