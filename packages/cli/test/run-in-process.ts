import { pathToFileURL } from "node:url";
import { vi } from "vitest";
import { DEPLARK } from "./sandbox.ts";

let runs = 0;

/**
 * Runs the built command inside the test's own process. Most of a short run goes on starting Node
 * and loading parsers, and here that is paid only once. Runs must not overlap, since each borrows
 * the process's directory, environment and output.
 */
export async function runInProcess(
  workspace: { root: string; env: NodeJS.ProcessEnv },
  args: readonly string[],
): Promise<{ status: number; output: string }> {
  const { argv, env } = process;
  const directory = process.cwd();
  const stopCaptures = [process.stdout, process.stderr].map(capture);
  let output: string;
  let status: number;
  try {
    process.chdir(workspace.root);
    process.env = workspace.env;
    process.argv = [process.execPath, DEPLARK, ...args];
    // A new URL makes Node run the entry point again, while the bundle that it imports stays loaded.
    await import(`${pathToFileURL(DEPLARK).href}?run=${runs++}`);
  } finally {
    output = stopCaptures.map((stop) => stop()).join("");
    status = Number(process.exitCode ?? 0);
    Object.assign(process, { argv, env, exitCode: undefined });
    process.chdir(directory);
  }
  return { status, output };
}

/** Diverts what is written to a stream. The function that it returns ends that, and gives the text. */
function capture(stream: NodeJS.WriteStream): () => string {
  const chunks: Buffer[] = [];
  const listeners = stream.listeners("error") as (() => void)[];
  const write = vi.spyOn(stream, "write").mockImplementation((chunk) => {
    chunks.push(Buffer.from(chunk));
    return true;
  });
  return () => {
    write.mockRestore();
    // The command adds a listener on every run.
    stream.removeAllListeners("error");
    for (const listener of listeners) stream.on("error", listener);
    return Buffer.concat(chunks).toString();
  };
}
