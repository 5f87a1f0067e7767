// What `print` found, in buildozer's two forms.
import type { Field } from "@deplark/editor";
import { quote } from "@deplark/starlark";

type Records = readonly (readonly Field[])[];

export function recordsAsText(records: Records): string {
  return records.map((fields) => `${fields.map(fieldAsText).join(" ")}\n`).join("");
}

export function recordsAsJson(records: Records): string {
  const output = records.length > 0 ? { records: records.map((fields) => ({ fields })) } : {};
  return `${JSON.stringify(output)}\n`;
}

function fieldAsText(field: Field): string {
  if ("number" in field) return String(field.number);
  if ("error" in field) return field.error === "MISSING" ? "(missing)" : "";
  if ("list" in field) return `[${field.list.strings?.join(" ") ?? ""}]`;
  return field.quoteWhenPrinting && field.text.includes(" ") ? quote(field.text) : field.text;
}
