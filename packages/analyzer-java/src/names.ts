// Java's convention for names: a class starts with a capital letter, and a package does not.

/** A letter of a script without capitals may start a class too. */
const CLASS_NAME = /^[$_]*[\p{Lu}\p{Lt}\p{Lo}]/u;

export function isClassName(word: string): boolean {
  const first = word.charCodeAt(0);
  if (first >= 0x41 && first <= 0x5a) return true;
  return !(first >= 0x61 && first <= 0x7a) && CLASS_NAME.test(word);
}

/** `MAX_SIZE` is probably a constant, though `URL` is a class. */
export const isAllCapitals = (word: string): boolean => !/\p{Ll}/u.test(word);

export const qualify = (pkg: string, name: string): string => (pkg ? `${pkg}.${name}` : name);

export const parentName = (name: string): string =>
  name.slice(0, Math.max(name.lastIndexOf("."), 0));

export const simpleName = (name: string): string => name.slice(name.lastIndexOf(".") + 1);

/** The name under which a rule provides a package, which is also how a source imports all of it. */
export const wildcardOf = (pkg: string): string => `${pkg}.*`;

/** The part of a name up to its top-level class: `a.Map` for `a.Map.Entry` and for `a.Map.of`. */
export function topLevelName(words: readonly string[]): string {
  const index = words.findIndex((word, at) => at > 0 && isClassName(word));
  return (index < 0 ? words : words.slice(0, index + 1)).join(".");
}

/** The package that Bazel infers from a directory: what follows `java`, `javatests` or `src`. */
export function packageOfDirectory(directory: string): string {
  const names = directory.split("/");
  const root = names.findIndex((name) => name === "java" || name === "javatests");
  return names.slice((root < 0 ? names.indexOf("src") : root) + 1).join(".");
}
