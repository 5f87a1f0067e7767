// Turns the command line of `edit`, and the files that it names, into what the editor takes.
import { readFileSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { attempt, decodeText, findRoot, isUtf16 } from "@deplark/bazel";
import {
  BUILDIFIER_TABLES,
  COMMANDS,
  EditError,
  type EditOptions,
  parseArguments,
  parseCommandFile,
  parseTables,
  type Request,
  STANDARD_INPUT,
  type Tables,
  Workspace,
} from "@deplark/editor";
import { decode } from "@deplark/starlark";
import { UsageError } from "../../exit.ts";
import { workingDirectory } from "../../workspace/locate-workspace.ts";
import type { EditFlags } from "./command.ts";

function readBytes(path: string): Buffer {
  const source = path === STANDARD_INPUT ? 0 : resolve(workingDirectory(), path);
  const bytes = attempt(() => readFileSync(source));
  if (!bytes.ok) throw new EditError(`cannot read ${path}: ${bytes.reason}`);
  return bytes.value;
}

/** The Starlark on standard input, decoded such that it is printed again byte for byte. */
export function readStandardInput(): string {
  return decode(readBytes(STANDARD_INPUT));
}

/** Reads commands or tables. Bytes that are not UTF-8 stay, to match the same in a BUILD file. */
function readInput(path: string): string {
  const bytes = readBytes(path);
  const text = isUtf16(bytes) ? decodeText(bytes) : decode(bytes).replace(/^\ufeff/, "");
  if (!text.includes("\0")) return text;
  throw new EditError(`cannot read ${path}: it has NUL bytes; save it as UTF-8`);
}

export function requestsOf(words: readonly string[], flags: EditFlags): Request[] {
  const flag = words.find((word) => /^-[^:]/.test(word));
  if (flag !== undefined) throw new UsageError(`Unknown argument: ${flag}`);
  if (flags.f) return flags.f.flatMap((path) => parseCommandFile(path, readInput(path), words));
  const requests = parseArguments(words);
  if (requests.length > 0) return requests;
  throw new EditError("give commands and then targets, as in: deplark edit 'add deps //a' //b");
}

export function listOfCommands(): string {
  return [...COMMANDS].map(([name, { usage }]) => `  ${`${name} ${usage}`.trim()}\n`).join("");
}

/** Outside any workspace, the directory itself is the root, so that loose files can be edited. */
export function workspaceOf(flags: EditFlags): Workspace {
  const here = realpathSync.native(workingDirectory());
  const named = flags.root_dir || process.env.BUILD_WORKSPACE_DIRECTORY || ".";
  const start = attempt(() => realpathSync.native(resolve(here, named)));
  if (!start.ok) throw new UsageError(`${named}: ${start.reason}`);
  return new Workspace(findRoot(start.value) ?? start.value, here);
}

export function optionsOf(flags: EditFlags): EditOptions {
  const tables = flags.tables ? readTables(flags.tables, undefined) : BUILDIFIER_TABLES;
  return {
    keepGoing: !!flags.k,
    kinds: flags.types?.match(/[^,\s]+/g) ?? [],
    shortenLabels: flags.shorten_labels,
    deleteWithComments: flags.delete_with_comments,
    endOfLineComments: flags["eol-comments"],
    editVariables: !!flags["edit-variables"],
    tables: flags.add_tables ? readTables(flags.add_tables, tables) : tables,
    isFormatted: !!flags.buildifier,
  };
}

function readTables(path: string, base: Tables | undefined): Tables {
  try {
    return parseTables(readInput(path), base);
  } catch (error) {
    throw error instanceof EditError ? new UsageError(`${path}: ${error.reason}`) : error;
  }
}
