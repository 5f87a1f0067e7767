import {
  type Code,
  compareEntries,
  type DictExpression,
  stringCode,
  stringList,
} from "@deplark/starlark";
import { EditError } from "../edit-error.ts";
import { type Container, containerOf, indicesOf, removeItems } from "../items.ts";
import { checkConfigurable } from "../selects.ts";
import {
  attributeSlot,
  entrySlot,
  fill,
  hasKey,
  overwrite,
  removeIfEmpty,
  type Slot,
} from "../slot.ts";
import { isSortable } from "../tables.ts";
import { isListAttribute } from "./attribute-types.ts";
import type { RuleContext } from "./context.ts";
import { addEach, sortKey } from "./list-commands.ts";
import { isWord, stringOf, unquoted } from "./words.ts";

export function dictSet(context: RuleContext, [name = "", ...words]: string[]): void {
  for (const [key, value] of words.map(parsePair)) {
    fill(slotOfKey(context, name, key), stringCode(stringOf(context, value)));
  }
}

export function dictAdd(context: RuleContext, [name = "", ...words]: string[]): void {
  for (const [key, value] of words.map(parsePair)) {
    const slot = slotOfKey(context, name, key);
    if (!slot.read()) slot.create(stringCode(stringOf(context, value)));
  }
}

export function dictListAdd(context: RuleContext, [name = "", key = "", ...words]: string[]): void {
  const items = words.map((word) => ({ code: stringCode(stringOf(context, word)) }));
  addEach(slotOfKey(context, name, key), items);
}

export function dictRemove({ site }: RuleContext, [name = "", ...words]: string[]): void {
  const dict = dictIn(attributeSlot(site, name));
  if (!dict) return;
  const keys = words.map((word) => unquoted(word.replaceAll("\\:", ":")));
  removeItems(
    dict,
    indicesOf(
      dict.find().entries,
      hasKey((key) => keys.includes(key)),
    ),
  );
  removeIfEmpty(site, name);
}

export function dictReplaceIfEqual(context: RuleContext, [name = "", ...words]: string[]): void {
  const { site } = context;
  const [key = "", old = "", word = ""] = words;
  const entries = dictIn(attributeSlot(site, name))?.find().entries;
  const named = entries?.filter(hasKey((each) => key === "*" || each === key));
  if (key !== "*" && named?.length === 0) throw new EditError(`${name} has no key "${key}"`);
  for (const index of indicesOf(entries ?? [], (entry) => !!named?.includes(entry))) {
    const value = dictIn(attributeSlot(site, name))?.find().entries[index]?.value;
    if (value && isWord(value, unquoted(old), site.package))
      overwrite(site, value, stringCode(stringOf(context, word)), false);
  }
}

export function setSelect(context: RuleContext, [name = "", ...words]: string[]): void {
  const { site, options } = context;
  checkConfigurable(name);
  if (words.length % 2 !== 0) throw new EditError(`the condition ${words.at(-1)} has no value`);
  const branches = new Map<string, string[]>();
  for (let index = 0; index < words.length; index += 2) {
    const [key = "", word = ""] = words.slice(index);
    branches.set(key, [...(branches.get(key) ?? []), stringOf(context, word)]);
  }
  const byKey = (a: string, b: string): number =>
    sortKey(stringCode(a)) < sortKey(stringCode(b)) ? -1 : 1;
  const valueOf = (values: string[]): Code => {
    if (!isListAttribute(name, options.tables)) return stringCode(values.at(-1) ?? "");
    const order = isSortable(site.kind, name, options.tables) ? compareEntries : byKey;
    const distinct = [...new Set(values)];
    return stringList(name === "args" ? distinct : distinct.sort(order));
  };
  const entries = [...branches].map(([key, values]) => [stringCode(key), valueOf(values)] as const);
  const positional: Code[] = [{ kind: "dict", entries }];
  fill(attributeSlot(site, name), { kind: "call", callee: "select", positional });
}

/** Reads `key:value`. A colon in the key is written `\:`. */
function parsePair(word: string): [string, string] {
  const parts = word.split(/(?<=[^\\]):(.*)/s).map((part) => part.replaceAll("\\:", ":"));
  const [key = "", value] = parts;
  if (value === undefined) throw new EditError(`"${word}" is not of the form key:value`);
  return [key, value];
}

function dictIn(slot: Slot): Container<DictExpression> | undefined {
  const find = (): DictExpression | undefined => {
    const value = slot.read();
    return value?.kind === "dict" ? value : undefined;
  };
  return find() && containerOf(slot.host, find);
}

function slotOfKey({ site }: RuleContext, name: string, key: string): Slot {
  const slot = attributeSlot(site, name);
  const value = slot.read();
  if (!value || (value.kind === "identifier" && value.name === "None")) {
    fill(slot, { kind: "dict", entries: [] });
  }
  const dict = dictIn(slot);
  if (!dict) throw new EditError(`${name} is not a plain dict; use set to replace it`);
  return entrySlot(slot, dict, key);
}
