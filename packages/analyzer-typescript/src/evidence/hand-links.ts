import { type Label, shortLabel } from "@deplark/bazel";
import { labelsIn, type LanguageView } from "@deplark/engine";
import { parseLink } from "../package-names.ts";

/**
 * A package that `npm_link_package` takes from another repository is in no lock file. Unless the link
 * has deps of its own, that package finds the packages that it imports among the deps of its users.
 */
export function asNeedOfLink(
  view: LanguageView,
  dep: Label,
  listed: readonly Label[],
): string | undefined {
  if (!parseLink(dep)) return undefined;
  const link = listed.find((label) => {
    const target = view.target(label);
    if (target?.kind !== "npm_link_package" || target.attributes.deps !== undefined) return false;
    return labelsIn(view.layout, target, ["src"]).some((source) => source.startsWith("@"));
  });
  return link && `${shortLabel(link)} links a package of another repository, which may import it`;
}
