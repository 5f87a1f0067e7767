import {
  BUILDIFIER_STYLE,
  type CallExpression,
  type Code,
  codeOf,
  type DictEntry,
  type DictExpression,
  editCall,
  type Expression,
  indentAt,
  isInBlock,
  keywordArgument,
  print,
  quote,
  subexpressions,
} from "@deplark/starlark";
import type { Draft, Host } from "./draft.ts";
import { commentsOfItem, type Container, insertItems, removeItems } from "./items.ts";
import type { Site } from "./site.ts";
import { isSortable, type Tables } from "./tables.ts";
import { checkKind, checkName } from "./values.ts";

/** A place for a value, which may be empty: an attribute, a key of a dict, or a variable. */
export interface Slot {
  readonly host: Host;
  read(): Expression | undefined;
  /** Whether a value here may take several lines. */
  isBlock(): boolean;
  /** Fills a slot that is empty. */
  create(code: Code): void;
}

/** Puts code in a slot. If the slot already has an equal value, its spelling is kept. */
export function fill(slot: Slot, code: Code): void {
  const value = slot.read();
  const flat = (each: Code): string => print(each, BUILDIFIER_STYLE, undefined);
  if (!value) slot.create(code);
  else if (flat(codeOf(slot.host.file, value)) !== flat(code)) {
    overwrite(slot.host, value, code, slot.isBlock());
  }
}

export function overwrite(host: Host, node: Expression, code: Code, isBlock: boolean): void {
  const { start, end } = node;
  const indent = isBlock ? indentAt(host.file.text, start) : undefined;
  host.edit([{ start, end, text: print(code, host.style, indent) }]);
}

export function argumentsOf(site: Site): Container<CallExpression> {
  return { host: site, find: () => site.call };
}

export function attributeNames({ call }: Site): string[] {
  return call.arguments.flatMap((argument) =>
    argument.kind === "keyword" ? argument.name.name : [],
  );
}

/** The index of an attribute among the arguments, or -1. */
export function attributeIndex({ call }: Site, name: string): number {
  return call.arguments.findIndex((each) => each.kind === "keyword" && each.name.name === name);
}

export function attributeSlot(site: Site, name: string): Slot {
  return {
    host: site,
    read: () => keywordArgument(site.call, name)?.value,
    isBlock() {
      const argument = keywordArgument(site.call, name);
      return !!argument && isInBlock(site.file, site.call, argument);
    },
    create(code) {
      const add = new Map([[checkName(name), code]]);
      site.edit(editCall(site.file, site.call, site.style, { add, remove: new Set() }));
    },
  };
}

/** The attributes of a rule that buildifier sorts. */
export function sortableSlots(site: Site, tables?: Tables): Slot[] {
  const names = attributeNames(site).filter((name) => isSortable(site.kind, name, tables));
  return names.map((name) => attributeSlot(site, name));
}

/** Removes an attribute and its comments. */
export function removeAttribute(site: Site, name: string): void {
  const index = attributeIndex(site, name);
  if (index >= 0) removeItems(argumentsOf(site), [index]);
}

/** Removes an attribute that is an empty list or dict, unless a comment would go with it. */
export function removeIfEmpty(site: Site, name: string): void {
  const argument = keywordArgument(site.call, name);
  if (!argument || !/^(list|dict)$/.test(argument.value.kind)) return;
  if (subexpressions(argument.value).length > 0) return;
  const hasComment =
    commentsOfItem(site, argument).length > 0 ||
    site.file.comments.some(({ start }) => argument.start <= start && start < argument.end);
  if (!hasComment) removeAttribute(site, name);
}

/** The last top-level assignment to a variable, if there is one. */
export function variableSlot(draft: Draft, name: string): Slot | undefined {
  const read = (): Expression | undefined =>
    draft.file.statements
      .filter((statement) => statement.kind === "assignment")
      .findLast(({ target }) => target.kind === "identifier" && target.name === name)?.value;
  const create = (): never => {
    throw new Error(`${name} is no longer assigned`);
  };
  return read() && { host: draft, read, isBlock: () => true, create };
}

export function hasKey(isKey: (key: string) => boolean): (entry: DictEntry) => boolean {
  return ({ key }) => key.kind === "string" && isKey(key.value);
}

/** The value under a key of a dict that `parent` holds. A new key goes last. */
export function entrySlot(parent: Slot, dict: Container<DictExpression>, key: string): Slot {
  const { host } = parent;
  return {
    host,
    read: () => dict.find().entries.find(hasKey((other) => other === key))?.value,
    isBlock: () => parent.isBlock(),
    create(code) {
      const head = `${quote(key, host.style.quote)}: `;
      insertItems(dict, [{ before: dict.find().entries.length, head, code }], parent.isBlock());
    },
  };
}

export function setKind(site: Site, kind: string): void {
  const { start, end } = site.call.callee;
  if (kind !== site.kind) site.edit([{ start, end, text: checkKind(kind) }]);
}
