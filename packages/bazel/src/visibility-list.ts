import { List, Unknown } from "@deplark/interpreter";
import { type AttributeValue, itemsOfAttribute } from "./attribute-value.ts";
import { toLabel } from "./label-value.ts";
import { makeLabel } from "./label.ts";
import type { OpenPackage } from "./package-functions.ts";

/** A visibility as Bazel normalizes it, with the package `admitted` added. */
export function visibilityList(
  { layout, path }: OpenPackage,
  declared: AttributeValue | undefined,
  admitted: string,
): List {
  const items = itemsOfAttribute(declared);
  const labels = new Set(
    items.flatMap(({ text }) => (text && layout.parseLabel(text, path)) || []),
  );
  const toList = (texts: Iterable<string>): List =>
    new List([...texts].map((text) => toLabel(layout, text, path)));
  if (labels.has("//visibility:public")) return toList(["//visibility:public"]);
  labels.delete("//visibility:private");
  const list = toList(labels.add(makeLabel(admitted, "__pkg__")));
  if (items.some(({ text }) => text === undefined)) list.items.push(new Unknown("visibility"));
  return list;
}
