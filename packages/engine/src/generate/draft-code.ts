import { type Code, compareEntries, type Entry, stringCode, stringList } from "@deplark/starlark";
import type { DraftItem, DraftValue } from "../contract/capabilities/drafts.ts";
import type { PlatformTable } from "../contract/capabilities/platforms.ts";
import { platformSelects } from "../edit/platform-branches.ts";
import { unite } from "../resolve/platform-keys.ts";

/** The code for a value, or `undefined` for an empty list. */
export function draftCode(value: DraftValue, table?: PlatformTable): Code | undefined {
  if (typeof value === "string") return stringCode(value);
  if (typeof value === "boolean") return { kind: "identifier", name: value ? "True" : "False" };
  if ("glob" in value)
    return { kind: "call", callee: "glob", positional: [stringList(value.glob)] };
  if ("ordered" in value) return orderedCode(value.ordered, table);
  return value.length > 0 ? stringList(value.toSorted(compareEntries)) : undefined;
}

function orderedCode(items: readonly DraftItem[], table?: PlatformTable): Code | undefined {
  const plain = items.filter(({ keys }) => !keys).map(({ text }) => text);
  const others = new Set(items.map(({ text }) => text).filter((text) => !plain.includes(text)));
  const entries = [...others].flatMap((entry) => {
    const keys = items.flatMap((item) => (item.text === entry && item.keys) || []);
    return table && keys.length > 0 ? { entry, ...unite(table, keys) } : [];
  });
  const spread = (texts: readonly Entry[]): Code => {
    const strings = texts.filter((each) => typeof each === "string");
    return { kind: "list", items: strings.map(stringCode), spread: true };
  };
  const selects = platformSelects(entries, spread);
  if (selects.length === 0) return plain.length > 0 ? stringList(plain) : undefined;
  return { kind: "sum", terms: plain.length > 0 ? [spread(plain), ...selects] : selects };
}
