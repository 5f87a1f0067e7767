export { compareArguments, compareEntries, type SymbolNames } from "./buildifier-order.ts";
export { codeOf, sourceOf } from "./code-of.ts";
export * from "./comments.ts";
export { addTerms, editCall, isInBlock, removeTerm } from "./edit-call.ts";
export * from "./edit-comments.ts";
export {
  appendStatement,
  beginOfLine,
  insertStatement,
  nextLine,
  removeStatement,
} from "./edit-file.ts";
export type { StatementPlace } from "./edit-file.ts";
export * from "./edit-items.ts";
export { editList, type Entry, type EntryCall, entryList, placer } from "./edit-list.ts";
export { addLoad, ensureLoad, isHeading, loadsOf } from "./edit-load.ts";
export { decode, encode } from "./encoding.ts";
export { formatLocation, indentAt, Lines, locate, startsLine } from "./lines.ts";
export type { Location, Position } from "./lines.ts";
export { quote } from "./literals.ts";
export { MAX_NESTING, scanComments } from "./mask.ts";
export { parse } from "./parse.ts";
export { type Code, print, ruleCode, stringCode, stringList } from "./print.ts";
export { type Bracketed, sequenceOf } from "./sequence.ts";
export { indexFrom, spanAt } from "./spans.ts";
export { applySplices, offsetAfter, type Splice, spliceOf } from "./splice.ts";
export { BUILDIFIER_STYLE, type Style, styleOf, styleOfList } from "./style.ts";
export * from "./traverse.ts";
export type * from "./tree.ts";
