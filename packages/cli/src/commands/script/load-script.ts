import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createRequire, register } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { attempt } from "@deplark/bazel";
import { type BuildFile, isFile } from "@deplark/editor";
import { UsageError } from "../../exit.ts";
import { workingDirectory } from "../../workspace/locate-workspace.ts";

export type Script = (file: BuildFile, args: readonly string[]) => unknown;

type ImportModule = (url: string) => Promise<{ default?: unknown }>;

const SCRIPTS = ".deplark";
const ENDING = /\.(m?ts|[cm]?js)$/;

/** The absolute path of a script, given as a path or as its name in `.deplark/`. */
export function findScript(root: string, given: string): string {
  if (ENDING.test(given)) {
    const candidates = [resolve(workingDirectory(), given), join(root, SCRIPTS, given)];
    const path = candidates.find(isFile);
    if (path !== undefined) return path;
    throw new UsageError(`${given}: no such file`);
  }
  const listing = attempt(() => readdirSync(join(root, SCRIPTS)));
  const files = (listing.ok ? listing.value : []).filter((name) => ENDING.test(name)).sort();
  const [file, second] = files.filter((name) => name.replace(ENDING, "") === given);
  if (second !== undefined) throw new UsageError(`${given} may be ${file} or ${second}; say which`);
  if (file !== undefined) return join(root, SCRIPTS, file);
  const known = files.length > 0 ? `; it has ${files.join(", ")}` : "";
  throw new UsageError(`${SCRIPTS}/ has no script named ${given}${known}`);
}

/** Runs the module, and gives its default export. Whatever the module throws is thrown on. */
export async function loadScript(path: string): Promise<Script> {
  process.setSourceMapsEnabled(true);
  register(pathToFileURL(join(import.meta.dirname, "script-hooks.js")));
  const importModule: ImportModule = createRequire(import.meta.url)("./import-module.cjs");
  const { default: main } = await importModule(pathToFileURL(path).href).catch((error: unknown) =>
    Promise.reject(withPlace(error, path)),
  );
  if (typeof main === "function") return (file, args): unknown => main(file, args);
  throw new UsageError(`${path} must export a function: export default (file) => { ... }`);
}

/** Node says where a syntax error in JavaScript is only if it is to end the process. */
function withPlace(error: unknown, path: string): unknown {
  if (!(error instanceof SyntaxError) || path.endsWith("ts")) return error;
  const { stderr } = spawnSync(process.execPath, ["--check", path], { encoding: "utf8" });
  const [place] = /^.*:\d+\n.*\n.*\^/m.exec(stderr) ?? [];
  return place === undefined ? error : new SyntaxError(`${error.message}\n${place}`);
}

/** What a script threw, a line each, with only the script's own part of the stack. */
export function describeThrown(thrown: unknown): string[] {
  if (!(thrown instanceof Error)) return [typeof thrown === "string" ? thrown : inspect(thrown)];
  const own = [
    import.meta.dirname,
    pathToFileURL(import.meta.dirname).href,
    "node:",
    "<anonymous>)",
  ];
  const frames = (thrown.stack ?? "").split("\n").filter((line) => {
    return /^ {4}at /.test(line) && !own.some((place) => line.includes(place));
  });
  // The compiler follows its account of a syntax error with one of itself.
  const [message = ""] = thrown.message.split(/\n+Caused by:/);
  return [...message.trim().split("\n"), ...frames.map((frame) => frame.trim())];
}
