import {
  type AttributeValue,
  childPath,
  type Label,
  parentPath,
  pathOfLabel,
  type Target,
} from "@deplark/bazel";
import { labelsIn, type LanguageView, type Rule } from "@deplark/engine";
import picomatch from "picomatch/posix.js";
import { type JsonObject, objectOf } from "./json-files.ts";
import { pathsOf, type Tsconfig, type TsconfigReader } from "./tsconfig.ts";

/** The attributes by which a `ts_config`, an `alias` or a `filegroup` names a tsconfig. */
const HOLDERS = ["src", "actual", "srcs"];

/** Gives the tsconfig that governs a source: that of its rule, or else the nearest that includes it. */
export function tsconfigFinder(
  view: LanguageView,
  reader: TsconfigReader,
): (rule: Rule, path: string) => Tsconfig | undefined {
  const ownOf = view.remember(({ target }: Rule): Tsconfig | undefined => {
    const inline = inlineTsconfigOf(target);
    if (!inline) return tsconfigBehind(view, reader, target, ["tsconfig"]);
    return reader.build(
      target.call.location.file,
      inline,
      tsconfigBehind(view, reader, target, ["extends"]),
    );
  });

  const nearestTo = view.remember((directory: string): Tsconfig | undefined => {
    const path = ["tsconfig.json", "jsconfig.json"]
      .map((name) => childPath(directory, name))
      .find((each) => view.layout.isFile(each));
    if (path !== undefined) return reader.read(path);
    return directory === "" ? undefined : nearestTo(parentPath(directory));
  });

  const project = projectFinder(view, reader);
  return (rule, path) => {
    const config = ownOf(rule) ?? nearestTo(parentPath(path));
    return config && project(config, path);
  };
}

/** The tsconfig file that the first label in some attributes of a target leads to. */
export function tsconfigBehind(
  view: LanguageView,
  reader: TsconfigReader,
  target: Target,
  attributes: readonly string[],
): Tsconfig | undefined {
  const labels = new Set<Label>(labelsIn(view.layout, target, attributes).slice(0, 1));
  for (const label of labels) {
    const path = pathOfLabel(label);
    if (path !== undefined && view.layout.isFile(path)) return reader.read(path);
    const holder = view.target(label);
    const [next] = holder ? labelsIn(view.layout, holder, HOLDERS) : [];
    if (next && (view.target(next) || next.endsWith(".json"))) labels.add(next);
  }
  return undefined;
}

/** Gives the first that includes a source, of a tsconfig and those it refers to, or else that tsconfig. */
export function projectFinder(
  view: LanguageView,
  reader: TsconfigReader,
): (config: Tsconfig, path: string) => Tsconfig {
  const includes = view.remember(includerOf);
  return (config, path) => {
    if (config.references.length === 0) return config;
    const projects = new Set([config]);
    for (const each of projects) {
      if (includes(each)(path)) return each;
      for (const reference of each.references) projects.add(reader.read(reference));
    }
    return config;
  };
}

/** The tsconfig that a rule gives as a dict. */
export function inlineTsconfigOf({ attributes: { tsconfig } }: Target): JsonObject | undefined {
  const isInline = typeof tsconfig === "object" && tsconfig !== null && "entries" in tsconfig;
  return isInline && !Array.isArray(tsconfig) ? objectOf(toJson(tsconfig)) : undefined;
}

function includerOf(config: Tsconfig): (path: string) => boolean {
  const matcher = (patterns: readonly string[]): ((path: string) => boolean) => {
    const globs = patterns
      .map((pattern) => pattern.replace(/[^\w*?/.-]/g, "\\$&"))
      .flatMap((pattern) => (pattern === "" ? ["**"] : [pattern, `${pattern}/**`]));
    return picomatch(globs, { dot: true });
  };
  const { options } = config;
  const isWhole = !options.has("include") && !options.has("files");
  const included = matcher(isWhole ? [parentPath(config.path)] : pathsOf(config, "include"));
  const excluded = matcher(pathsOf(config, "exclude"));
  const files = pathsOf(config, "files");
  return (path) => files.includes(path) || (included(path) && !excluded(path));
}

function toJson(value: AttributeValue): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (!("kind" in value)) return value.map(toJson);
  if (value.kind !== "dict") return undefined;
  return Object.fromEntries(value.entries.map(([key, item]) => [key, toJson(item)]));
}
