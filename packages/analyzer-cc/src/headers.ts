import {
  childPath,
  isWithin,
  pathFrom,
  resolvePath,
  stringsOfAttribute,
  type Target,
} from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import { withoutEnding } from "./files.ts";
import { configuredPrefixes } from "./settings.ts";

const INCLUDE_OPTION = /(?:^|\s)(?:[-/]I|-iquote|-isystem|-idirafter)\s*(\S+)/g;

/** The files that other rules may include. Those in `srcs` are private. */
export function publicFiles({ sources }: Rule): string[] {
  return sources.filter(({ attribute }) => attribute !== "srcs").map(({ path }) => path);
}

/** Each name by which other rules can include a header of this rule, with the path of that header. */
export function headersOf(view: LanguageView, rule: Rule): Map<string, string> {
  const headers = new Map(generatedHeaders(view, rule).map((name) => [name, name]));
  const directories = ["", ...includesOf(rule)];
  const prefixes = prefixesOf(view, rule);
  for (const path of publicFiles(rule)) {
    for (const directory of directories) {
      if (isWithin(path, directory)) headers.set(pathFrom(directory, path), path);
    }
    if (prefixes && isWithin(path, prefixes.strip)) {
      headers.set(childPath(prefixes.add, pathFrom(prefixes.strip, path)), path);
    }
  }
  return headers;
}

/** The directories that a rule adds to its own search path. */
export function searchPathOf(rule: Rule): string[] {
  const options = compilerOptions(rule).matchAll(INCLUDE_OPTION);
  const own = [...options].flatMap(([, directory = ""]) => resolvePath("", directory) ?? []);
  return [...includesOf(rule), ...own];
}

/** Whether the directory under which a rule's headers are included depends on what only Bazel knows. */
export function hasUnknownPrefix({ target }: Rule): boolean {
  const prefix = target.attributes.include_prefix;
  return prefix != null && typeof prefix !== "string";
}

export function compilerOptions({ target: { attributes } }: Rule): string {
  const { copts, cxxopts, conlyopts } = attributes;
  return [copts, cxxopts, conlyopts].flatMap(stringsOfAttribute).join(" ");
}

function includesOf({ target }: Rule): string[] {
  const directories = stringsOfAttribute(target.attributes.includes);
  return directories.flatMap((directory) => resolvePath(target.package, directory) ?? []);
}

/** The headers below the directory `strip` can also be included as if they lay below `add`. */
function prefixesOf(view: LanguageView, rule: Rule): { strip: string; add: string } | undefined {
  const { attributes, package: pkg, kind } = rule.target;
  const isGiven = attributes.strip_include_prefix != null || attributes.include_prefix != null;
  // A macro that is read as a rule may set the prefixes itself, so the directives stand in.
  const given = isGiven || kind === rule.kind.base ? attributes : configuredPrefixes(view, pkg);
  const [strip = ""] = stringsOfAttribute(given.strip_include_prefix);
  const [add = ""] = stringsOfAttribute(given.include_prefix);
  if (strip === "" && add === "") return undefined;
  // With only an `include_prefix`, Bazel strips the package.
  const base = strip.startsWith("/") ? "" : pkg;
  return {
    strip: resolvePath(base, strip.replace(/^\/+/, "")) ?? "",
    add: resolvePath("", add) ?? "",
  };
}

/** The headers that a `cc_proto_library` or a `cc_grpc_library` makes from `.proto` files. */
function generatedHeaders(view: LanguageView, { kind, target }: Rule): string[] {
  const isGrpc = kind.base === "cc_grpc_library";
  if (!isGrpc && kind.base !== "cc_proto_library") return serviceHeaders(view, target);
  const { grpc_only: isGrpcOnly, generate_mocks: hasMocks } = target.attributes;
  const endings = [
    ...(isGrpc ? [".grpc.pb.h"] : []),
    ...(hasMocks ? ["_mock.grpc.pb.h"] : []),
    ...(isGrpcOnly ? [] : [".pb.h"]),
  ];
  // The older forms of both rules take the files themselves.
  const files = stringsOfAttribute(target.attributes.srcs)
    .filter((name) => name.endsWith(".proto"))
    .map((name) => childPath(target.package, name.replace(/^:/, "")));
  const names = labelsIn(view.layout, target, [isGrpc ? "srcs" : "deps"])
    .flatMap((label) => view.schemasOf(label))
    .map(({ importName }) => importName);
  return [...files, ...names].flatMap((name) => endings.map((end) => withoutEnding(name) + end));
}

/** A workspace's own macro for gRPC gives a plain library the outputs of a generator as `hdrs`. */
function serviceHeaders(view: LanguageView, library: Target): string[] {
  if (!library.call.isMacro) return [];
  return labelsIn(view.layout, library, ["hdrs"])
    .flatMap((label) => view.target(label) ?? [])
    .filter(({ kind, name }) => /grpc/.test(`${kind} ${name}`))
    .flatMap((generator) => labelsIn(view.layout, generator, ["src", "srcs", "protos"]))
    .flatMap((label) => view.schemasOf(label))
    .map(({ importName }) => `${withoutEnding(importName)}.grpc.pb.h`);
}
