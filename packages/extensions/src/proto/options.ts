import { type Dict, List, type Value } from "@deplark/interpreter";
import { dictOf, listOf, toNumber } from "../record.ts";

/** One `option` statement: its name as written, and its value as protobufjs reads it. */
export type Option = readonly [name: string, value: unknown];

/** The full name of a custom option and whether it repeats, if its declaration can be found. */
export type FindOption = (name: string) => { fullName: string; repeated: boolean } | undefined;

function toValue(value: unknown): Value {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return toNumber(value);
  if (Array.isArray(value)) return listOf(value, toValue);
  return typeof value === "object" && value ? dictOf(Object.entries(value), toValue) : null;
}

/** A custom option is keyed by its full name in parentheses, however the file spells it. */
export function optionsDict(options: readonly Option[], find: FindOption): Dict {
  const groups = new Map<string, { repeated: boolean; values: Value[] }>();
  for (const [written, value] of options) {
    const custom = /^\((.*)\)$/.exec(written)?.[1];
    const declared = custom === undefined ? undefined : find(custom);
    const key = declared ? `(${declared.fullName})` : written.replace(/^\(\./, "(");
    const group = groups.get(key) ?? { repeated: declared?.repeated ?? false, values: [] };
    group.values.push(toValue(value));
    groups.set(key, group);
  }
  return dictOf(groups, ({ repeated, values }) => {
    return repeated || values.length > 1 ? new List(values) : (values[0] ?? null);
  });
}

/** For the values of an enum, protobufjs keeps only flat names such as `(a.b).c`. */
export function nestOptions(flat: readonly Option[]): Option[] {
  const groups = new Map<string, Option[]>();
  for (const [path, value] of flat) {
    const [, head = path, rest = ""] = /^(\([^)]*\)|[^.]*)\.?(.*)$/.exec(path) ?? [];
    groups.set(head, [...(groups.get(head) ?? []), [rest, value]]);
  }
  return [...groups].map(([head, members]) => {
    const whole = members.find(([rest]) => rest === "");
    return [head, whole ? whole[1] : Object.fromEntries(nestOptions(members))];
  });
}
