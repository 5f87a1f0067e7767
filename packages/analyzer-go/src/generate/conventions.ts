import { baseName, childPath, parentPath, pathOfLabel } from "@deplark/bazel";
import { type Conventions, type Drafts, labelsIn, type LanguageView } from "@deplark/engine";
import type { GoFacts } from "../imports.ts";
import { isImportable } from "../kinds.ts";
import { libraryName } from "../naming.ts";
import { openProject } from "../project.ts";
import { Drafter } from "./drafter.ts";
import { Place } from "./place.ts";
import { draftProtoRules, type ProtoRules } from "./proto-rules.ts";
import { type GoSource, isBuilt, isForeignBuilt, isForeignSource, readSource } from "./source.ts";

/** Rules are made and named as Gazelle makes them, so that a team can switch without a diff. */
export function conventions(view: LanguageView<GoFacts>): Conventions {
  const project = openProject(view);
  return {
    testPatterns: ["*_test.go"],
    draftsFor: (site) => draftsFor(new Place(project, site)),
    otherFilesOf: ({ target, assets }) => [
      ...assets,
      ...labelsIn(view.layout, target, ["srcs"])
        .flatMap((label) => (view.target(label) ? [] : (pathOfLabel(label) ?? [])))
        .filter((path) => isForeignSource(path)),
    ],
  };
}

function draftsFor(place: Place): Drafts {
  const { project, directory, rules } = place;
  const protos = draftProtoRules(place);
  const paths = newFilesIn(place).filter((path) => !protos.generated.has(path));
  const sources = paths
    .filter((path) => path.endsWith(".go"))
    .map((path) => readSource(project, directory, path))
    .filter(isBuilt);
  const listed = rules.flatMap(place.sourcesOf);
  const primary = primaryPackage(place, sources);
  const hasCode = [...sources, ...listed].some(({ path }) => project.view.layout.isFile(path));
  const importPath =
    (!hasCode && protos.getsLibrary && protos.drafts[0]?.importPath) ||
    project.importPathOf(directory);
  const usesCgo = [...sources, ...listed].some((source) => source.usesCgo);

  const drafter = new Drafter(place);
  const named = sources.map((source) => ({ ...source, package: source.package || primary }));
  for (const name of new Set([primary, ...named.map((source) => source.package)])) {
    // A generated file can only join a package that some file or rule of the directory stands for.
    const own =
      hasCode || protos.getsLibrary ? named.filter((source) => source.package === name) : [];
    const isPrimary = name === primary;
    drafter.add({
      name,
      importPath: isPrimary ? importPath : undefined,
      sources: own.filter(({ test }) => !test),
      tests: own.filter(({ test }) => test),
      others: isPrimary
        ? paths.filter(
            (path) => isForeignSource(path, usesCgo) && isForeignBuilt(project, directory, path),
          )
        : [],
      embed:
        isPrimary && (hasCode || protos.getsLibrary)
          ? protosToEmbed(place, protos, importPath, own)
          : [],
    });
  }
  const drafts = drafter.finish();
  return {
    ...drafts,
    created: [...protos.drafts, ...drafts.created],
    extended: [...protos.extended, ...drafts.extended],
  };
}

/** The files that no rule has. Generated ones count only while the directory has no Go rule. */
function newFilesIn({ project, directory, site, rules, outputs }: Place): string[] {
  const files = [...project.view.layout.entries(directory)]
    .filter(([, { kind }]) => kind === "file")
    .map(([name]) => childPath(directory, name));
  const generated =
    rules.length === 0 ? outputs.filter((path) => parentPath(path) === directory) : [];
  return [...new Set([...files, ...generated])].filter(
    (path) =>
      (path.endsWith(".go") || isForeignSource(path)) &&
      !/^[._]/.test(baseName(path)) &&
      site.isNew(path),
  );
}

/**
 * The package that the directory's import path stands for: that of its library, else the one that is
 * named after the directory, else the first that is no program.
 */
function primaryPackage(place: Place, sources: readonly GoSource[]): string {
  const namesOf = (files: readonly GoSource[]): string[] =>
    files.map((file) => file.package).filter(Boolean);
  const { project, directory, rules } = place;
  const importPath = project.importPathOf(directory) ?? "";
  const libraries = rules.filter(
    (rule) => isImportable(rule) && project.libraries.importPathsOf(rule).includes(importPath),
  );
  const code = namesOf(sources.filter(({ test }) => !test));
  const names = code.length > 0 ? code : namesOf([...sources, ...rules.flatMap(place.sourcesOf)]);
  return (
    namesOf(libraries.flatMap(place.sourcesOf))[0] ??
    names.find((name) => name === place.baseName || name === libraryName(importPath)) ??
    names.find((name) => name !== "main") ??
    names[0] ??
    place.baseName
  );
}

/** A library embeds the new generated code of its import path, and a new library also the old. */
function protosToEmbed(
  { project, rules }: Place,
  { drafts }: ProtoRules,
  importPath: string | undefined,
  sources: readonly GoSource[],
): string[] {
  const own = rules.filter(
    (rule) => project.libraries.importPathsOf(rule)[0] === importPath && isImportable(rule),
  );
  const isNewLibrary = sources.some(({ test }) => !test) && own.every(({ kind }) => kind.schemas);
  return [
    ...drafts.filter((draft) => draft.importPath === importPath).map(({ name }) => name),
    ...(isNewLibrary ? own.slice(0, 1).map(({ target }) => target.name) : []),
  ];
}
