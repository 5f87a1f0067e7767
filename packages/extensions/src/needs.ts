// What `read` and `resolve` return.
import { type Label, parseLabel, shortLabel } from "@deplark/bazel";
import type { Facts, Import, Position, Problem } from "@deplark/engine";
import { fail, repr, Struct, type Value } from "@deplark/interpreter";
import { builtin } from "./builtin.ts";
import { expectList, expectString, wrongType } from "./expect.ts";
import type { Fields } from "./record.ts";

/** A record that only deplark's own functions can make, so its contents need no further check. */
class Answer extends Struct {
  constructor(
    type: string,
    fields: Fields,
    readonly meaning: Import | Problem | { readonly label: Label },
  ) {
    super(new Map(Object.entries(fields)), type);
  }
}

function positionOf(line: Value | undefined, column: Value | undefined): Position {
  const ordinal = (value: Value, what: string): number => {
    if (typeof value !== "bigint") return wrongType(value, what, "int");
    const isValid = value >= 1n && value <= Number.MAX_SAFE_INTEGER;
    return isValid
      ? Number(value)
      : fail(`${what}: got ${value}, want a number that counts from 1`);
  };
  return { line: ordinal(line ?? 1n, "line"), column: ordinal(column ?? 1n, "column") };
}

export function positionFields({ line, column }: Position): Fields {
  return { line: BigInt(line), column: BigInt(column) };
}

export const NEED = builtin("need", ["name", "line?", "column?"], ([name, line, column]) => {
  const specifier = expectString(name, "name") || fail("name must not be empty");
  const position = positionOf(line, column);
  return new Answer("need", { name, ...positionFields(position) }, { specifier, ...position });
});

export const UNKNOWN_NEED = builtin(
  "unknown_need",
  ["reason", "line?", "column?"],
  ([reason, line, column]) => {
    const message = expectString(reason, "reason");
    const position = positionOf(line, column);
    const fields = { reason, ...positionFields(position) };
    return new Answer("unknown_need", fields, { severity: "note", message, ...position });
  },
);

export const LABEL = builtin("label", ["text"], ([given]) => {
  const text = expectString(given, "text");
  const label = /^(@|\/\/)/.test(text) ? parseLabel(text, "") : undefined;
  if (label === undefined) return fail(`${repr(text)} is not a label that starts with // or @`);
  return new Answer("label", { text: shortLabel(label) }, { label });
});

/** Checks the result of `read`. */
export function toFacts(result: Value): Facts {
  const imports: Import[] = [];
  const problems: Problem[] = [];
  for (const [index, item] of expectList(result, "result of read", "a list of needs").entries()) {
    const meaning = item instanceof Answer ? item.meaning : undefined;
    if (meaning && "specifier" in meaning) imports.push(meaning);
    else if (meaning && "severity" in meaning) problems.push(meaning);
    else wrongType(item, `item ${index} of the result of read`, "need() or unknown_need()");
  }
  return { imports, problems };
}

/** A name that some target may provide, or a label that is taken as it is. */
export type Candidate = string | { readonly label: Label };

/** Checks the result of `resolve`. */
export function toCandidates(result: Value): Candidate[] {
  const items = expectList(result, "result of resolve", "a list of strings and labels");
  return items.map((item, index) => {
    if (typeof item === "string") return item;
    if (item instanceof Answer && "label" in item.meaning) return item.meaning;
    return wrongType(item, `item ${index} of the result of resolve`, "string or label()");
  });
}
