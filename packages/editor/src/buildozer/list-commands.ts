import { type Code, type Expression, stringCode } from "@deplark/starlark";
import { EditError } from "../edit-error.ts";
import { commentsOfItem, type Item } from "../items.ts";
import { isSameLabel } from "../labels.ts";
import {
  addItems,
  atEnd,
  inOrder,
  isAmong,
  isEmptyList,
  isString,
  listNodes,
  type Placement,
  removeStrings,
  rewriteStrings,
  stringsIn,
  takeItem,
} from "../lists.ts";
import { hasCommentLine, keepingOrder } from "../order.ts";
import { addToBranch, branchSlots } from "../selects.ts";
import {
  attributeNames,
  attributeSlot,
  removeAttribute,
  removeIfEmpty,
  type Slot,
  variableSlot,
} from "../slot.ts";
import { isSortable } from "../tables.ts";
import { parseCode } from "../values.ts";
import { renameAttribute } from "./attribute-commands.ts";
import type { RuleContext } from "./context.ts";
import { simplify } from "./simplify.ts";
import { parseAttribute, stringOf, substitution, unquoted } from "./words.ts";

export function add(context: RuleContext, [attribute = "", ...words]: string[]): void {
  const { name, isCode } = parseAttribute(attribute);
  const items = words.map((word) => {
    return { code: isCode ? parseCode(word) : stringCode(stringOf(context, word)) };
  });
  addToAttribute(context, name, items);
  editInOrder(context, name, simplify);
}

export function remove(context: RuleContext, [attribute = "", ...words]: string[]): void {
  const { site } = context;
  for (const name of attributesNamed(context, attribute)) {
    const slot = attributeSlot(site, name);
    if (words.length > 0) {
      removeStrings(slot, "all", isRemovable(context, words));
      editInOrder(context, name, simplify);
      if (isEmptyList(slot.read())) removeIfEmpty(site, name);
    } else if (name !== "name" || attribute === name) {
      removeAttribute(site, name);
    }
  }
}

export function move(context: RuleContext, [from = "", to = "", ...words]: string[]): void {
  const { site } = context;
  const slot = attributeSlot(site, from);
  const value = slot.read();
  if (words.join() !== "*") {
    const items = words.flatMap((word) => {
      return removeStrings(slot, "all", isRemovable(context, [word])).slice(-1);
    });
    addToAttribute(context, to, items);
    if (items.length > 0) removeIfEmpty(site, from);
  } else if (!value || !attributeSlot(site, to).read()) {
    renameAttribute(context, [from, to]);
  } else if (value.kind !== "list") {
    throw new EditError(`cannot merge ${from} into ${to}, since it is not one plain list`);
  } else if (from !== to) {
    addToAttribute(
      context,
      to,
      value.items.map((node) => takeItem(site, node)),
    );
    removeAttribute(site, from);
  }
}

export function replace(
  context: RuleContext,
  [attribute = "", old = "", word = ""]: string[],
): void {
  const [from, to] = [unquoted(old), stringOf(context, word)];
  rewrite(context, attribute, (value) => {
    return isSameLabel(value, from, context.site.package) ? to : value;
  });
}

export function substitute(context: RuleContext, [attribute = "", ...rule]: string[]): void {
  const [pattern = "", template = ""] = rule;
  rewrite(context, attribute, substitution(pattern, template));
}

export function selectAdd(context: RuleContext, [name = "", key = "", ...words]: string[]): void {
  const { site, options } = context;
  const values = words.map((word) => stringOf(context, word));
  const placement = isSortable(site.kind, name, options.tables) ? inOrder : atEnd;
  addToBranch(site, name, stringOf(context, key), values, placement);
}

export function selectRemove(
  context: RuleContext,
  [name = "", key = "", ...words]: string[],
): void {
  for (const branch of branchSlots(attributeSlot(context.site, name), unquoted(key))) {
    removeStrings(branch, "all", isRemovable(context, words));
  }
}

/**
 * Inserts each item before the first greater one, as buildozer does in a list that buildifier will
 * not sort.
 */
export function addEach(slot: Slot, items: readonly Item[]): void {
  for (const item of items) addItems(slot, [item], beforeGreater);
}

/** Buildozer's own order: code, then strings, then strings that start with `//`. */
export function sortKey(item: Code | Expression): string {
  if (item.kind !== "string") return "";
  return (item.value.startsWith("//") ? "2" : "1") + item.value;
}

const beforeGreater: Placement = (_, list, items) =>
  items.map((item) => {
    const present = list?.items ?? [];
    const index = present.findIndex((other) => sortKey(item.code) < sortKey(other));
    return { ...item, before: index < 0 ? present.length : index };
  });

function addToAttribute(context: RuleContext, name: string, items: readonly Item[]): void {
  const { draft, site, options } = context;
  const own = attributeSlot(site, name);
  const value = own.read();
  const isFollowed = options.editVariables && value?.kind === "identifier";
  const variable = isFollowed ? variableSlot(draft, value.name) : undefined;
  const [list] = listNodes(value, "plain");
  const buildifierSorts =
    !variable &&
    isSortable(site.kind, name, options.tables) &&
    !(list && hasCommentLine(site, list)) &&
    items.every(({ code }) => code.kind === "string");
  if (buildifierSorts) addItems(own, items, inOrder);
  else if (name === "args") addItems(variable ?? own, items, atEnd);
  else addEach(variable ?? own, items);
}

function attributesNamed({ site }: RuleContext, pattern: string): string[] {
  return attributeNames(site).filter((name) => pattern === "*" || name === pattern);
}

function isRemovable(
  { site, options }: RuleContext,
  words: string[],
): (node: Expression) => boolean {
  const isNamed = isAmong(words.map(unquoted), site.package);
  return (node) =>
    isNamed(node) && (options.deleteWithComments || commentsOfItem(site, node).length === 0);
}

function rewrite(context: RuleContext, pattern: string, change: (value: string) => string): void {
  for (const name of attributesNamed(context, pattern)) {
    editInOrder(context, name, (slot) => {
      const value = slot.read();
      rewriteStrings(
        slot.host,
        value && isString(value) ? [value] : stringsIn(value, "all"),
        change,
      );
    });
  }
}

function editInOrder(
  { site, options }: RuleContext,
  name: string,
  edit: (slot: Slot) => void,
): void {
  const slot = attributeSlot(site, name);
  keepingOrder(isSortable(site.kind, name, options.tables) ? [slot] : [], () => edit(slot));
}
