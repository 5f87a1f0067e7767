// The names and their meanings are those of Skylib's `paths`.
import { posix } from "node:path";
import { baseName } from "@deplark/bazel";
import { Builtin, spend, spendOnScan, Tuple, unpack, type Value } from "@deplark/interpreter";
import { builtin } from "../builtin.ts";
import { expectString } from "../expect.ts";
import { record } from "../record.ts";

function ofPath(name: string, run: (path: string) => Value): Builtin {
  return builtin(`paths.${name}`, ["path"], ([path]) => run(expectString(path, "path")));
}

function normalize(path: string): string {
  // Each `..` makes Node copy what it has so far.
  spend((path.length * path.split("..").length) / 64);
  return posix.normalize(path).replace(/(.)\/$/s, "$1");
}

function append(path: string, part: string): string {
  if (part.startsWith("/")) return part;
  spendOnScan(path.length);
  return path === "" || path.endsWith("/") ? path + part : `${path}/${part}`;
}

export const PATHS_MODULE = record("paths", {
  basename: ofPath("basename", baseName),
  dirname: ofPath("dirname", (path) => {
    let end = path.lastIndexOf("/") + 1;
    while (end > 1 && path[end - 1] === "/") end--;
    return path.slice(0, end);
  }),
  normalize: ofPath("normalize", normalize),
  split_extension: ofPath("split_extension", (path) => {
    const extension = posix.extname(baseName(path));
    return new Tuple([path.slice(0, path.length - extension.length), extension]);
  }),
  join: new Builtin("paths.join", ({ positional, named }) => {
    unpack({ positional: [], named });
    return positional.map((part) => expectString(part, "path")).reduce(append, "");
  }),
  starts_with: builtin("paths.starts_with", ["path", "directory"], ([given, ancestor]) => {
    const path = normalize(expectString(given, "path"));
    const directory = normalize(expectString(ancestor, "directory"));
    return directory === "." || path === directory || path.startsWith(append(directory, ""));
  }),
});
