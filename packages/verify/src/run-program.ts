import { spawn } from "node:child_process";

/** How much of a program's output is kept, in characters. */
const TAIL = 16_384;

/** A program may leave a child behind that holds its output open. */
const DRAIN_MS = 1000;

/** How long an interrupted program gets to stop by itself. */
const GRACE_MS = 10_000;

export interface Ended {
  /** The exit status, or a clause that says why there is none. */
  readonly status: number | string;
  /** The end of all that the program printed, unless `onStdout` took it. */
  readonly output: string;
}

/** Runs a program to its end. It rejects only if the run is interrupted. */
export type Runner = (
  program: string,
  args: readonly string[],
  options?: { readonly onStdout?: (chunk: Buffer) => void; readonly isCleanUp?: boolean },
) => Promise<Ended>;

export interface Place {
  readonly root: string;
  readonly environment: NodeJS.ProcessEnv;
  readonly signal: AbortSignal;
  /** Gets the latest line of output, to show that the check is alive. */
  readonly onLine: (line: string) => void;
}

/** `bazel run` and Bazelisk set these for deplark, and they would mislead the programs of a check. */
const OF_BAZEL_RUN =
  /^(?:BUILD_WORK(?:SPACE|ING)_DIRECTORY|(?:JAVA_)?RUNFILES(?:_\w+)?|BAZELISK_SKIP_WRAPPER)$/;

export function programRunner({ root, environment, signal, onLine }: Place): Runner {
  const env = Object.fromEntries(
    Object.entries(environment).filter(([name]) => !OF_BAZEL_RUN.test(name)),
  );

  return async (program, args, { onStdout, isCleanUp } = {}) => {
    if (!isCleanUp) signal.throwIfAborted();
    let output = "";
    function onText(text: string): void {
      output = (output + text).slice(-TAIL);
      onLine(output.trimEnd().split("\n").at(-1) ?? "");
    }

    const status = await new Promise<Ended["status"]>((resolve) => {
      // A process group of its own lets an interruption reach the children of a shell too.
      const child = spawn(program, args, {
        cwd: root,
        env,
        detached: true,
        stdio: ["ignore", "pipe", "pipe"],
      });
      const interrupt = (): void => {
        signalGroup(child.pid, "SIGINT");
        setTimeout(() => signalGroup(child.pid, "SIGKILL"), GRACE_MS).unref();
      };
      signal.addEventListener("abort", interrupt);
      if (onStdout) child.stdout.on("data", onStdout);
      else child.stdout.setEncoding("utf8").on("data", onText);
      child.stderr.setEncoding("utf8").on("data", onText);
      child.on("error", ({ message }) => resolve(`it could not start (${message})`));
      child.on("exit", () => {
        // A shell's background jobs ignore SIGINT.
        if (signal.aborted) signalGroup(child.pid, "SIGTERM");
        setTimeout(
          () => [child.stdout, child.stderr].forEach((each) => each.destroy()),
          DRAIN_MS,
        ).unref();
      });
      child.on("close", (code, killer) => {
        signal.removeEventListener("abort", interrupt);
        resolve(code ?? `it was ended by ${killer}`);
      });
      // Node throws, and sends no event, if the arguments are too long.
    }).catch((error: unknown) => `it could not start (${String(error)})`);
    if (!isCleanUp) signal.throwIfAborted();
    return { status, output };
  };
}

function signalGroup(leader: number | undefined, name: NodeJS.Signals): void {
  try {
    if (leader !== undefined) process.kill(-leader, name);
  } catch {
    // The group has ended already.
  }
}
