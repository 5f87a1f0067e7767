import { baseName, type Label, parentPath } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";
import { type JsonReader, objectOf } from "../json-files.ts";
import { packageNamedBy } from "../package-names.ts";

/**
 * A test that builds a sample project must bring the packages that the sample's manifest asks for.
 * A manifest beside a BUILD file belongs to the workspace's own code, and is no sample.
 */
export function asNeedOfSample(
  view: LanguageView,
  readJson: JsonReader,
  dep: Label,
  data: readonly string[],
): string | undefined {
  if (view.rule(dep)) return undefined;
  const name = packageNamedBy(dep);
  const manifest = data.find((path) => {
    if (baseName(path) !== "package.json" || view.package(parentPath(path))) return false;
    const { dependencies, devDependencies } = readJson(path) ?? {};
    return [dependencies, devDependencies].some((each) => Object.hasOwn(objectOf(each), name));
  });
  return manifest && `the sample project of ${manifest} depends on ${name}`;
}
