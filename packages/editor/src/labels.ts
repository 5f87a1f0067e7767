import { parseLabel, shortLabel } from "@deplark/bazel";

/** Whether two strings are the same, or spellings of one label in a package. */
export function isSameLabel(a: string, b: string, pkg: string): boolean {
  if (a === b) return true;
  const label = parseLabel(a, pkg);
  return label !== undefined && label === parseLabel(b, pkg);
}

/** The short spelling of an absolute label in a package. Any other text stays as it is. */
export function shorten(text: string, pkg: string): string {
  const label = /^(\/\/|@)/.test(text) ? parseLabel(text, pkg) : undefined;
  const short = label ? shortLabel(label, pkg) : text;
  return short.length < text.length ? short : text;
}
