import { Dict, List, repr, spend, Struct, Tuple, type Value } from "@deplark/interpreter";
import { structuredPatch } from "diff";

const SHORT = 40;
/** Beyond this many edits a diff takes long, and says no more than the two values do. */
const MOST_EDITS = 2000;

/** A value spread over lines, so that a diff can point at the item that differs. */
function linesOf(value: Value, prefix = "", suffix = ""): string[] {
  const block = (open: string, items: [string, Value][], close: string): string[] => [
    prefix + open,
    ...items.flatMap(([key, item]) => linesOf(item, key, ",")).map((line) => `    ${line}`),
    close + suffix,
  ];
  if (value instanceof Dict && value.size > 0) {
    const entries = value.entries().map(([key, item]): [string, Value] => [`${repr(key)}: `, item]);
    return block(
      "{",
      entries.sort(([a], [b]) => (a < b ? -1 : 1)),
      "}",
    );
  }
  if ((value instanceof List || value instanceof Tuple) && value.items.length > 0) {
    const [open, close] = value instanceof List ? ["[", "]"] : ["(", ")"];
    return block(
      open,
      value.items.map((item) => ["", item]),
      close,
    );
  }
  if (value instanceof Struct) {
    return block(
      `${value.type}(`,
      [...value.fields].map(([name, item]) => [`${name} = `, item]),
      ")",
    );
  }
  const parts = typeof value === "string" ? value.split(/(?<=\n)/) : [value];
  return parts.map((part, index) => {
    return (index === 0 ? prefix : "") + repr(part) + (index === parts.length - 1 ? suffix : "");
  });
}

/** How two values differ, a line each. */
export function describeDifference(got: Value, want: Value): string[] {
  const whole = [`got:  ${repr(got)}`, `want: ${repr(want)}`];
  if (whole.every((line) => line.length <= SHORT && !line.includes("\\n"))) return whole;
  const [before = "", after = ""] = [want, got].map((value) => `${linesOf(value).join("\n")}\n`);
  const count = before.split("\n").length + after.split("\n").length;
  spend(Math.min(count, MOST_EDITS) ** 2 / 4);
  const patch = structuredPatch("", "", before, after, "", "", {
    context: 3,
    maxEditLength: MOST_EDITS,
  });
  if (!patch || patch.hunks.length === 0) return whole;
  const hunks = patch.hunks.flatMap(({ lines }, index) => (index > 0 ? ["...", ...lines] : lines));
  return ["--- want", "+++ got", ...hunks];
}
