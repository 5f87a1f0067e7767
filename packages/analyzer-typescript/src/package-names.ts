import { builtinModules } from "node:module";
import { type Label, shortLabel, splitLabel } from "@deplark/bazel";

/** Newer built-ins exist only with `node:`, so this set is the same in every version of Node. */
const BUILT_INS = new Set(builtinModules);

/** Types that are used as globals, whether or not the package of that name is imported. */
export const GLOBAL_TYPES =
  /^@types\/(?:node|jest|mocha|jasmine|qunit|jquery|chai|react|bun|chrome)$/;

export function isBuiltIn(specifier: string): boolean {
  return specifier.startsWith("node:") || BUILT_INS.has(specifier);
}

export function packageNameOf(specifier: string): string {
  const end = specifier.indexOf("/", specifier.startsWith("@") ? specifier.indexOf("/") + 1 : 0);
  return end < 0 ? specifier : specifier.slice(0, end);
}

/** The package of DefinitelyTyped that holds the types of a package. */
export function twinOf(name: string): string {
  return `@types/${name.replace(/^@(.*?)\//, "$1__")}`;
}

/** A label that puts a package into the `node_modules` of a directory. */
export interface Link {
  readonly label: Label;
  readonly directory: string;
  readonly name: string;
}

export function parseLink(label: Label): Link | undefined {
  const [, directory, name] = /^\/\/(.*):node_modules\/(.+)$/.exec(label) ?? [];
  return directory === undefined || name === undefined ? undefined : { label, directory, name };
}

/** The package that a label would be named after, such as `@babel/core` for `@npm//@babel/core`. */
export function packageNamedBy(label: Label): string {
  return /[/:]((?:@[^/:]+\/)?[^/:]+)$/.exec(shortLabel(label))?.[1] ?? splitLabel(label).name;
}
