import { childPath, itemsOfAttribute, type Layout, pathFrom, spellFile } from "@deplark/bazel";
import type { DraftItem, Extension, Rule, RuleDraft } from "@deplark/engine";
import { isEmbedded, isOwnPackage } from "./embedded-files.ts";
import { cgoAttributes, configuredOptions } from "./options.ts";
import type { Place } from "./place.ts";
import type { GoSource } from "./source.ts";

/** What one rule gets: Go files, the paths of other sources, and the names of rules to embed. */
export interface Contents {
  readonly sources: readonly GoSource[];
  readonly others?: readonly string[];
  readonly embed?: readonly string[];
}

function listsOf({ directory }: Place, { sources, others = [], embed = [] }: Contents) {
  const paths = [...sources.map(({ path }) => path), ...others];
  return {
    srcs: paths.map((path) => spellFile(pathFrom(directory, path))),
    embed: embed.map((name) => `:${name}`),
  };
}

function embeddedBy(place: Place, sources: readonly GoSource[]): DraftItem[] {
  return sources
    .filter(({ embeds }) => embeds.length > 0)
    .flatMap(({ embeds, keys }) =>
      place
        .embeddable()
        .filter((file) => embeds.some((pattern) => isEmbedded(pattern, file)))
        .map((file) => ({ text: spellFile(file), keys })),
    )
    .sort((a, b) => (a.text < b.text ? -1 : 1));
}

/** Whether a directory has files, and no package in or below it takes some of them away. */
function isPlainData(layout: Layout, directory: string): boolean {
  const directories = [directory];
  for (const each of directories) {
    if (isOwnPackage(layout, each)) return false;
    for (const [name, { kind, isLink }] of layout.entries(each)) {
      if (kind === "directory" && !isLink) directories.push(childPath(each, name));
    }
  }
  return layout.entries(directory).size > 0;
}

/** The attributes of a new rule that follow from its kind and its contents. */
export function attributesOf(
  place: Place,
  kind: string,
  contents: Contents,
): RuleDraft["attributes"] {
  const { project, directory } = place;
  const { layout } = project.view;
  const { sources } = contents;
  const settings = project.settings(directory);
  const hasData = kind === "go_test" && isPlainData(layout, childPath(directory, "testdata"));
  const hasProfile = kind === "go_binary" && layout.isFile(childPath(directory, "default.pgo"));
  return {
    ...listsOf(place, contents),
    ...cgoAttributes(project, directory, sources),
    embedsrcs: { ordered: embeddedBy(place, sources) },
    ...(sources.length > 0 && { gc_goopts: { ordered: configuredOptions("gc_goopts", settings) } }),
    ...(kind !== "go_library" && {
      gc_linkopts: { ordered: configuredOptions("gc_linkopts", settings) },
    }),
    ...(hasData && { data: { glob: ["testdata/**"] } }),
    ...(hasProfile && { pgoprofile: "default.pgo" }),
  };
}

/** What an existing rule gains: the contents, and the files that any of its sources now embeds. */
export function extensionOf(place: Place, rule: Rule, contents: Contents): Extension {
  const { project, directory } = place;
  const { view } = project;
  const sources = [...place.sourcesOf(rule), ...contents.sources];
  // A target among the embedded files may stand for any of those that a pattern matches.
  const isPlain = itemsOfAttribute(rule.target.attributes.embedsrcs).every(({ text }) => {
    const label = text === undefined ? undefined : view.layout.parseLabel(text, directory);
    return label?.startsWith(`//${directory}:`) && !view.target(label);
  });
  const held = new Set(rule.assets.map((path) => spellFile(pathFrom(directory, path))));
  const embedded = new Set(isPlain ? embeddedBy(place, sources).map(({ text }) => text) : []);
  const attributes = {
    ...listsOf(place, contents),
    ...(rule.target.attributes.cgo !== true && cgoAttributes(project, directory, sources)),
    embedsrcs: [...embedded].filter((text) => !held.has(text)),
  };
  return { rule, attributes };
}
