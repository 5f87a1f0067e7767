import { baseName, childPath } from "@deplark/bazel";
import { type LanguageView, nearest, type Resolution } from "@deplark/engine";
import { PROTO_MODULE } from "./protos.ts";

/** A name that is not found points into the workspace if the directory that it leads to has sources. */
export function explainAbsent(
  view: LanguageView,
  roots: readonly string[],
  parts: readonly string[],
  prefix: string,
): Resolution | undefined {
  const modulesIn = (directory: string): string[] =>
    [...view.layout.entries(directory)].flatMap(([name, { kind }]) => {
      return kind === "directory" ? name : (/^(.*)\.py$/.exec(name)?.[1] ?? []);
    });
  for (const root of roots) {
    const pathOf = (length: number): string => parts.slice(0, length).reduce(childPath, root);
    const depth = parts.findIndex(
      (_, index) => view.layout.entry(pathOf(index + 1))?.kind !== "directory",
    );
    const names = [...view.layout.entries(pathOf(depth)).keys()];
    const hasSources = names.some((name) => /\.(?:py|proto)$/.test(name));
    if (depth < 0 || (prefix === "" && (depth === 0 || !hasSources))) continue;

    const missingPath = `${pathOf(parts.length)}.py`;
    const schema = `${pathOf(parts.length).replace(PROTO_MODULE, "")}.proto`;
    if (PROTO_MODULE.test(pathOf(parts.length)) && names.includes(baseName(schema))) {
      return { kind: "unresolved", reason: `no target generates it from ${schema}`, missingPath };
    }
    const guess = nearest(parts[depth] ?? "", modulesIn(pathOf(depth)));
    const meant = guess && `did you mean "${prefix}${parts.with(depth, guess).join(".")}"?`;
    return { kind: "unresolved", reason: meant ?? `there is no ${missingPath}`, missingPath };
  }
  return undefined;
}
