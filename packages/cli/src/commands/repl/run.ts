import { once } from "node:events";
import { type REPLServer, start } from "node:repl";
import { inspect } from "node:util";
import { memoize } from "@deplark/bazel";
import {
  EditError,
  type Match,
  OpenFile,
  readDraft,
  splitQueryTargets,
  type Workspace,
} from "@deplark/editor";
import { encode } from "@deplark/starlark";
import { EXIT } from "../../exit.ts";
import { openEditor } from "../../files/open-editor.ts";
import { formatPatch } from "../../reporters/patch.ts";
import { printable } from "../../terminal.ts";

const GREETING = `open("//app")            the BUILD file of a package, or any Starlark file
files("//app/...")       all BUILD files there, or with no argument in the workspace
query("//app", "deps")   what deplark query finds, with the edits so far
diff()                   print the edits that are not saved
save()                   write them
`;

export async function runRepl(flags: { readonly repo_root: string | undefined }): Promise<number> {
  const { functions, unsaved } = session(openEditor(flags.repo_root));
  const isInteractive = process.stdin.isTTY;
  if (isInteractive) process.stdout.write(GREETING);
  // In a context of its own, what is thrown here would not be an `Error` there.
  const server: REPLServer = start({
    prompt: isInteractive ? "deplark> " : "",
    ignoreUndefined: true,
    useGlobal: true,
    writer: (value: unknown): string =>
      value instanceof EditError
        ? `${value.name}: ${value.message}`
        : inspect(value, { colors: server.useColors, depth: 4 }),
  });
  Object.assign(server.context, functions);
  await once(server, "exit");
  for (const { path } of unsaved()) process.stderr.write(`Not saved: ${printable(path)}\n`);
  return EXIT.ok;
}

/** The functions of the prompt. A file is opened once, so that all of them see its edits. */
function session(workspace: Workspace): { functions: object; unsaved: () => OpenFile[] } {
  const { root } = workspace;
  const opened: OpenFile[] = [];
  const fileAt = memoize((path: string) => {
    const file = new OpenFile(root, readDraft(root, path), workspace.layout);
    opened.push(file);
    return file;
  });
  const unsaved = (): OpenFile[] => opened.filter(({ changed }) => changed);

  function files(place = "//..."): OpenFile[] {
    const { paths, diagnostics } = workspace.find(place);
    const [problem] = diagnostics;
    if (problem) throw new EditError(`${problem.location.file}: ${problem.message}`);
    return paths.map((path) => fileAt(path));
  }
  function open(place = "."): OpenFile {
    const [file, second] = files(place);
    if (!file || second) throw new EditError(`${place} is not one file; use files()`);
    return file;
  }
  function query(targets: string, path?: string): Match[] {
    const { place, selector } = splitQueryTargets(targets);
    return files(place).flatMap((file) => file.query(selector, path));
  }
  function diff(): void {
    const changes = unsaved().map(({ path, saved, text }) => ({
      path,
      before: saved,
      after: text,
    }));
    process.stdout.write(encode(formatPatch(changes)));
  }
  function save(): string[] {
    return unsaved().flatMap((file) => (file.save() ? file.path : []));
  }
  return { functions: { open, files, query, diff, save }, unsaved };
}
