import { childPath, pathOfLabel, stringsOfAttribute, type Target } from "@deplark/bazel";
import type { Language } from "../workspace/language.ts";
import { expandFiles } from "../workspace/sources.ts";
import { perWorkspace, type Workspace } from "../workspace/workspace.ts";

/** A file on disk that one of the languages reads. */
export interface NamedSource {
  readonly path: string;
  readonly language: Language;
}

/** The names that the known kinds give to the attributes of their sources and of their deps. */
export const usualAttributes = perWorkspace((workspace) => {
  const kinds = workspace.analyzers().flatMap((each) => Object.values(each.kinds));
  return {
    srcs: [...new Set(["srcs", ...kinds.flatMap(({ srcs }) => srcs)])],
    deps: [...new Set(["deps", ...kinds.flatMap(({ deps }) => deps)])],
  };
});

/**
 * Finds the sources that an attribute names, for a target of an unknown kind. An attribute with an
 * unusual name may hold anything, such as a shared configuration, so only the files of the target's
 * own package count there.
 */
export function sourcesOfAttribute(
  workspace: Workspace,
  target: Target,
  attribute: string,
): NamedSource[] {
  if (!usualAttributes(workspace).srcs.includes(attribute)) {
    return sourcesAmong(
      workspace,
      target.package,
      stringsOfAttribute(target.attributes[attribute]),
    );
  }
  const { sources } = expandFiles(workspace, target, [attribute]);
  const paths = sources.filter(({ isOnDisk }) => isOnDisk).map(({ path }) => path);
  return withLanguages(workspace, paths);
}

/** Finds the sources of a package that some strings name. */
export function sourcesAmong(
  workspace: Workspace,
  pkg: string,
  strings: readonly string[],
): NamedSource[] {
  const { layout } = workspace;
  return withLanguages(workspace, strings).flatMap(({ path: text, language }) => {
    const label = layout.parseLabel(text, pkg);
    const path = label && pathOfLabel(label);
    return path && layout.isFile(path) && layout.packageOf(path) === pkg ? { path, language } : [];
  });
}

/** Lists the sources of a package, in its own directory and in those below it. */
export function sourcesOfPackage(workspace: Workspace, pkg: string): NamedSource[] {
  const { layout } = workspace;
  const directories = [pkg];
  const files: string[] = [];
  for (const directory of directories) {
    for (const [name, { kind }] of layout.entries(directory)) {
      const path = childPath(directory, name);
      if (kind === "file") files.push(path);
      else if (workspace.isReached(path) && !layout.buildFile(path)) directories.push(path);
    }
  }
  return withLanguages(workspace, files);
}

function withLanguages({ languages }: Workspace, paths: readonly string[]): NamedSource[] {
  const sources: NamedSource[] = [];
  for (const path of paths) {
    const language = languages.find((each) => each.reads(path));
    if (language) sources.push({ path, language });
  }
  return sources;
}
