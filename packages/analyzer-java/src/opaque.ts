// What can be said of a dep whose classes deplark cannot list.
import { baseName, type Label, splitLabel } from "@deplark/bazel";
import type { LanguageView, Rule } from "@deplark/engine";
import type { Catalog } from "./catalog.ts";
import type { Maven } from "./maven/artifacts.ts";
import { simpleName } from "./names.ts";

/** The words with which many unrelated packages start. */
const COMMON_START =
  /^(?:(?:com|org|net|io|dev|edu|de|me|info|javax|jakarta|google|apache|github|eclipse|sourceforge|common)\.)+/;

const wordsOf = (text: string): string[] => text.toLowerCase().split(/[^a-z\d]+/);

/**
 * Whether a label has the first two telling words of a package or of an artifact's name, as
 * `@maven//:org_apache_commons_commons_lang3` has those of `org.apache.commons.lang3.time`.
 */
export function resembles(label: Label, name: string): boolean {
  const telling = wordsOf(name.replace(COMMON_START, "")).filter((word) => {
    return !/^(?:java|v\d+|)$/.test(word);
  });
  const words = wordsOf(label);
  return telling.length > 0 && telling.slice(0, 2).every((word) => words.includes(word));
}

/** Whether a target stands in the directory of a Java package, as one that generates its code does. */
export function isInDirectoryOf(label: Label, pkg: string): boolean {
  return pkg !== "" && `/${splitLabel(label).package}`.endsWith(`/${pkg.replaceAll(".", "/")}`);
}

/** Whether a rule has a generated source that is named after a class. */
export function generatesFileOf({ sources }: Rule, name: string): boolean {
  const file = `${simpleName(name)}.java`;
  return sources.some(({ path, isOnDisk }) => !isOnDisk && baseName(path) === file);
}

/** Whether a label may hold classes that deplark does not know of. */
export function isOpaque(view: LanguageView, label: Label): boolean {
  const rule = view.rule(label);
  if (rule) return rule.gaps.length > 0 || rule.sources.some(({ isOnDisk }) => !isOnDisk);
  return view.target(label)?.kind !== "alias";
}

/** The deps of a rule whose classes neither their sources nor a lock file tell. */
export function opaqueDepsOf(
  view: LanguageView,
  catalog: Catalog,
  maven: Maven,
  rule: Rule,
): Label[] {
  return [...catalog.reachOf(rule)].filter(
    (label) => isOpaque(view, label) && !maven.isKnown(label, rule),
  );
}
