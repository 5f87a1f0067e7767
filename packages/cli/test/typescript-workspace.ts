// Small workspaces for tests that are about something other than what is in them.
import type { Files } from "./sandbox.ts";

export function project(name: string, source: string, deps: string[] = []): string {
  const line = deps.length > 0 ? `    deps = ${JSON.stringify(deps)},\n` : "";
  const visibility = `    visibility = ["//visibility:public"],\n`;
  return `ts_project(\n    name = "${name}",\n    srcs = ["${source}"],\n${visibility}${line})\n`;
}

export function library(directory: string, text = "export {};\n", deps: string[] = []): Files {
  const name = directory.split("/").at(-1) ?? "";
  return {
    [`${directory}/BUILD.bazel`]: project(name, "index.ts", deps),
    [`${directory}/index.ts`]: text,
  };
}

/** `//app` lists `//cart` and imports `//auth`. */
export const STALE: Files = {
  ...library("app", 'import "../auth";\n', ["//cart"]),
  ...library("auth"),
  ...library("cart"),
};

export const FIXED = project("app", "index.ts", ["//auth"]);
