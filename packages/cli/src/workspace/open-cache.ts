import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { attempt } from "@deplark/bazel";
import { CacheFile, digestOf, type PlanRequest } from "@deplark/engine";
import { programDigest } from "./program.ts";

export interface CacheOptions {
  /** With false, the cache is neither read nor written. */
  readonly cache?: boolean;
  /** An absolute path, if not the user's cache directory. */
  readonly cacheDirectory?: string;
}

export function openCache(
  root: string,
  options: CacheOptions & PlanRequest,
): CacheFile | undefined {
  if (options.cache === false) return undefined;
  const directory = options.cacheDirectory ?? userCacheDirectory();
  const program = programDigest();
  if (directory === undefined || program === undefined) return undefined;
  const scope = JSON.stringify([options.directories ?? [], options.recursive ?? true]);
  return new CacheFile({ directory, program, root, scope });
}

/** Gives `undefined` if the user has no home directory. */
function userCacheDirectory(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const home = attempt(homedir);
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const candidates = [
    XDG_CACHE_HOME,
    process.platform === "win32" ? LOCALAPPDATA : undefined,
    home.ok ? join(home.value, usual) : undefined,
  ];
  const base = candidates.find((path) => path !== undefined && isAbsolute(path));
  return base === undefined ? undefined : join(base, "deplark");
}

/** These options choose the cache file, and so need not be part of the request. */
const PLACE = ["cacheDirectory", "directories", "recursive"];

/** Makes a digest of the other flags and the variables of a run. A new option needs no change here. */
export function describeRequest(options: object): string {
  const variables = Object.entries(process.env).filter(([name]) => name.startsWith("DEPLARK_"));
  const given = Object.entries(options).filter(([name, value]) => {
    return value !== undefined && typeof value !== "function" && !PLACE.includes(name);
  });
  const byName = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);
  return digestOf(JSON.stringify([variables.sort(byName), given.sort(byName)]));
}
