export { entriesOfAttribute, itemsOfAttribute, stringsOfAttribute } from "./attribute-value.ts";
export type { AttributeValue, Condition } from "./attribute-value.ts";
export { copiedAttribute } from "./copies.ts";
export { decodeText, isUtf16, withLineFeeds } from "./decode-text.ts";
export { type Diagnostic, errorAt, type Severity, startOf, warningAt } from "./diagnostic.ts";
export { evaluatePackage } from "./evaluate-package.ts";
export { attempt, diskTree, MEBIBYTE, readFile } from "./file-tree.ts";
export type { Attempt, Entry, FileTree } from "./file-tree.ts";
export { findRoot } from "./find-root.ts";
export { forwardedAttribute } from "./forwarding.ts";
export { glob } from "./glob.ts";
export { patternMatcher } from "./glob-pattern.ts";
export {
  type Label,
  makeLabel,
  parseLabel,
  pathOfLabel,
  shortLabel,
  spellFile,
  splitLabel,
} from "./label.ts";
export { BUILD_FILE_NAMES, Layout } from "./layout.ts";
export { Loader } from "./loader.ts";
export { lazy, memoize } from "./memoize.ts";
export * from "./trace.ts";
export type { BazelDep, ExtensionTag, RepositoryCall } from "./module-file.ts";
export * from "./paths.ts";
export type { RootFiles } from "./root-files.ts";
export { type Outcome, parseStarlark, readStarlark, unreadable } from "./starlark-files.ts";
export type * from "./target.ts";
export { temporaryPath } from "./temporary-path.ts";
export { isWalked, stepInto, walk, type Walk, walkBy, type WalkRules } from "./walk.ts";
export { replaceFile } from "./write-file.ts";
export { type LabelFunction, labelFunctionOf } from "./models/label-functions.ts";
