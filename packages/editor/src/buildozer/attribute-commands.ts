import { codeOf, compareArguments, keywordArgument, sourceOf } from "@deplark/starlark";
import { EditError } from "../edit-error.ts";
import { remarksOf, setRemarks } from "../items.ts";
import {
  argumentsOf,
  attributeIndex,
  attributeNames,
  attributeSlot,
  fill,
  removeAttribute,
  setKind,
} from "../slot.ts";
import { checkName } from "../values.ts";
import type { RuleContext } from "./context.ts";
import { findRule } from "./find-rules.ts";
import { attributeValue, isWord, parseAttribute } from "./words.ts";

export function set(context: RuleContext, [attribute = "", ...words]: string[]): void {
  const { site } = context;
  const { name } = parseAttribute(attribute);
  if (name === "kind") setKind(site, words[0] ?? "");
  else fill(attributeSlot(site, name), attributeValue(context, attribute, words));
}

export function setIfAbsent(context: RuleContext, words: string[]): void {
  const { name } = parseAttribute(words[0] ?? "");
  if (name === "kind") throw new EditError("every rule has a kind; use set to change it");
  if (attributeIndex(context.site, name) < 0) set(context, words);
}

export function removeIfEqual({ site }: RuleContext, [name = "", word = ""]: string[]): void {
  const value = attributeSlot(site, name).read();
  if (isWord(value, word, site.package)) removeAttribute(site, name);
}

/** If the attributes were in buildifier's order, the renamed one moves to its new place in it. */
export function renameAttribute({ site }: RuleContext, [from = "", to = ""]: string[]): void {
  const argument = keywordArgument(site.call, from);
  if (attributeIndex(site, to) >= 0) throw new EditError(`this rule already has ${to}`);
  if (!argument) throw new EditError(`this rule has no ${from}`);
  const names = attributeNames(site);
  const isOrdered = (list: string[]): boolean =>
    list.join() === list.toSorted(compareArguments).join();
  if (!isOrdered(names) || isOrdered(names.with(names.indexOf(from), to))) {
    site.edit([{ start: argument.name.start, end: argument.name.end, text: checkName(to) }]);
    return;
  }
  const remarks = remarksOf(site, argument);
  attributeSlot(site, to).create({ kind: "verbatim", text: sourceOf(site.file, argument.value) });
  removeAttribute(site, from);
  setRemarks(argumentsOf(site), attributeIndex(site, to), remarks);
}

export function copy(context: RuleContext, [name = "", rule = ""]: string[]): void {
  const source = findRule(context, rule);
  if (!source) throw new EditError(`rule '${rule}' not found`);
  const value = attributeSlot(source, name).read();
  if (!value) throw new EditError(`rule '${rule}' has no ${name} to copy`);
  fill(attributeSlot(context.site, name), codeOf(source.file, value));
}

export function copyNoOverwrite(context: RuleContext, words: string[]): void {
  if (attributeIndex(context.site, words[0] ?? "") < 0) copy(context, words);
}
