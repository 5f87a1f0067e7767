import { asString, fail, pure, truth, Tuple, unpack } from "@deplark/interpreter";
import { baseName } from "../paths.ts";
import { ModelledModule } from "./modelled-module.ts";

function dirname(path: string): string {
  const head = path.slice(0, path.lastIndexOf("/") + 1);
  const end = [...head].findLastIndex((character) => character !== "/") + 1;
  return end === 0 ? head.slice(0, 1) : [...head].slice(0, end).join("");
}

function join(start: string, part: string): string {
  if (part.startsWith("/")) return part;
  return start === "" || start.endsWith("/") ? start + part : `${start}/${part}`;
}

function normalize(path: string): string {
  // POSIX gives exactly two leading slashes a meaning of their own.
  const root = /^\/\/(?!\/)|^\//.exec(path)?.[0] ?? "";
  const kept: string[] = [];
  for (const segment of path.split("/").filter((each) => each !== "" && each !== ".")) {
    if (segment !== "..") kept.push(segment);
    else if (kept.length > 0 && kept.at(-1) !== "..") kept.pop();
    else if (root === "") kept.push(segment);
  }
  return root + kept.join("/") || ".";
}

/** The part of `path` below `start`, or `undefined` if it does not lie there. */
function below(path: string, start: string): string | undefined {
  const [inner, outer] = [normalize(path), normalize(start)];
  if (outer === ".") return inner.startsWith("/") ? undefined : inner;
  if (inner === outer) return "";
  const prefix = join(outer, "");
  return inner.startsWith(prefix) ? inner.slice(prefix.length) : undefined;
}

/** A dot that starts the file name begins no extension. */
function splitExtension(path: string): [root: string, extension: string] {
  const name = baseName(path);
  const dot = name.lastIndexOf(".");
  const end = dot > 0 ? path.length - name.length + dot : path.length;
  return [path.slice(0, end), path.slice(end)];
}

export const PATHS = new ModelledModule([
  pure("basename", (args) => baseName(asString(unpack(args, "p")[0]))),
  pure("dirname", (args) => dirname(asString(unpack(args, "p")[0]))),
  pure("is_absolute", (args) => /^\/|^.:./.test(asString(unpack(args, "path")[0]))),
  pure("is_normalized", (args) => {
    const [path, refusesDot = true] = unpack(args, "str", "look_for_same_level_references?");
    const segments = asString(path).split("/");
    return !segments.includes("..") && !(truth(refusesDot) && segments.includes("."));
  }),
  pure("join", ({ positional, named }) => {
    const [path] = unpack({ positional: positional.slice(0, 1), named }, "path");
    return positional.slice(1).map(asString).reduce(join, asString(path));
  }),
  pure("normalize", (args) => normalize(asString(unpack(args, "path")[0]))),
  pure("relativize", (args) => {
    const [path = "", start = ""] = unpack(args, "path", "start").map(asString);
    return below(path, start) ?? fail(`the path "${path}" is not beneath "${start}"`);
  }),
  pure("replace_extension", (args) => {
    const [path = "", extension = ""] = unpack(args, "p", "new_extension").map(asString);
    return splitExtension(path)[0] + extension;
  }),
  pure("split_extension", (args) => new Tuple(splitExtension(asString(unpack(args, "p")[0])))),
  pure("starts_with", (args) => {
    const [path = "", ancestor = ""] = unpack(args, "path_a", "path_b").map(asString);
    return ancestor === "" || below(path, ancestor) !== undefined;
  }),
]);
