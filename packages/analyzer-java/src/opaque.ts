// What can be said of a dep whose classes deplark cannot list.
import { type Label, splitLabel } from "@deplark/bazel";
import type { LanguageView } from "@deplark/engine";

/** Words that many unrelated packages have. */
const COMMON_WORD =
  /^(?:com|org|net|io|dev|edu|de|me|info|java|javax|jakarta|google|apache|github|eclipse|sourceforge|common|v\d+)$/;

const wordsOf = (text: string): string[] => text.toLowerCase().split(/[^a-z\d]+/);

/**
 * Whether a label has the first two telling words of a package or of an artifact's name, as
 * `@maven//:org_apache_commons_commons_lang3` has those of `org.apache.commons.lang3.time`.
 */
export function resembles(label: Label, name: string): boolean {
  const telling = wordsOf(name).filter((word) => word !== "" && !COMMON_WORD.test(word));
  const words = wordsOf(label);
  return telling.length > 0 && telling.slice(0, 2).every((word) => words.includes(word));
}

/** Whether a target stands in the directory of a Java package, as one that generates its code does. */
export function isInDirectoryOf(label: Label, pkg: string): boolean {
  return pkg !== "" && `/${splitLabel(label).package}`.endsWith(`/${pkg.replaceAll(".", "/")}`);
}

/** Whether a label may hold classes that deplark does not know of. */
export function isOpaque(view: LanguageView, label: Label): boolean {
  const rule = view.rule(label);
  if (rule) return rule.gaps.length > 0 || rule.sources.some(({ isOnDisk }) => !isOnDisk);
  return view.target(label)?.kind !== "alias";
}
