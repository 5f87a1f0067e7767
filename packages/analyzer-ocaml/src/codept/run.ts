import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt, MEBIBYTE, temporaryPath } from "@deplark/bazel";
import { type Output, readOutput } from "./output.ts";

/** A file for codept to read, under a name that holds none of its syntax. */
export interface Input {
  readonly file: string;
  readonly text: string;
  /** The path of its module, if its name does not give it. */
  readonly module?: string;
}

export type Result =
  | Extract<Output, { kind: "answered" }>
  | { readonly kind: "missing" }
  | { readonly kind: "failed"; readonly reason: string };

const ARGUMENTS = ["-k", "-format", "simple-json", "-verbosity", "warning", "-json"];
const OPTIONS = ["-no-include", "-no-implicits"];

/** Ends the search for a faulty file, since every further run would go the same way. */
class Hopeless extends Error {
  constructor(readonly result: Result) {
    super("codept cannot be run");
  }
}

/**
 * Runs codept on some sources and the glue that names them. One source can spoil a whole run
 * without being named, so such sources are found by halving and the run is repeated without them.
 */
export function runCodept(
  sources: readonly Input[],
  glue: readonly Input[],
  seconds: number,
): Result {
  const directory = temporaryPath(tmpdir());
  const made = attempt(() => mkdirSync(directory, { mode: 0o700 }));
  if (!made.ok) return { kind: "failed", reason: `it needs a temporary directory: ${made.reason}` };

  function write(file: string, text: string): void {
    const written = attempt(() => writeFileSync(join(directory, file), text));
    if (!written.ok)
      throw new Hopeless({
        kind: "failed",
        reason: `its input could not be written: ${written.reason}`,
      });
  }

  function run(inputs: readonly Input[]): Output {
    write(
      "args",
      inputs.map(({ file, module }) => (module ? `${file}:${module}\n` : `${file}\n`)).join(""),
    );
    const ended = spawnSync("codept", [...ARGUMENTS, ...OPTIONS, "-args", "args"], {
      cwd: directory,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe"],
      timeout: seconds * 1000,
      killSignal: "SIGKILL",
      maxBuffer: 500 * MEBIBYTE,
    });
    if (!ended.error)
      return readOutput(
        ended,
        inputs.map(({ file }) => file),
      );
    const code = "code" in ended.error ? ended.error.code : undefined;
    if (code === "ENOENT") throw new Hopeless({ kind: "missing" });
    const reason = code === "ETIMEDOUT" ? `it did not finish in ${seconds} s` : ended.error.message;
    throw new Hopeless({ kind: "failed", reason });
  }

  function culprits(inputs: readonly Input[]): [file: string, reason: string][] {
    const [first] = inputs;
    const output = first && run(inputs);
    if (!first || output?.kind !== "failed") return [];
    if (inputs.length === 1) return [[first.file, output.reason]];
    const middle = inputs.length >> 1;
    return [...culprits(inputs.slice(0, middle)), ...culprits(inputs.slice(middle))];
  }

  try {
    for (const { file, text } of [...sources, ...glue]) write(file, text);
    const whole = run([...sources, ...glue]);
    if (whole.kind === "answered") return whole;
    // A program that fails on an empty file is broken, and halving would blame every source.
    const empty = { file: "empty.ml", text: "" };
    write(empty.file, empty.text);
    if (run([empty]).kind === "failed") return whole;
    const found = new Map(culprits(sources));
    if (found.size === 0) return whole;
    for (const file of found.keys()) write(file, "");
    const rest = run([...sources, ...glue]);
    if (rest.kind === "failed") return rest;
    const deps = new Map([...rest.deps].filter(([file]) => !found.has(file)));
    return { ...rest, deps, faults: new Map([...rest.faults, ...found]) };
  } catch (error) {
    if (error instanceof Hopeless) return error.result;
    throw error;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}
