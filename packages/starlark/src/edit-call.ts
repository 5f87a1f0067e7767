import { compareArguments } from "./buildifier-order.ts";
import { commentsOnLines } from "./comments.ts";
import { indentAt, startsLine } from "./lines.ts";
import { type Code, print } from "./print.ts";
import { editSequence, isHugging, itemIndent, sequenceOf } from "./sequence.ts";
import type { Splice } from "./splice.ts";
import type { Style } from "./style.ts";
import { isKeyword } from "./traverse.ts";
import type { Argument, CallExpression, Expression, StarlarkFile } from "./tree.ts";

export interface CallEdit {
  /** New keyword arguments. */
  readonly add: ReadonlyMap<string, Code>;
  readonly remove: ReadonlySet<Argument>;
  /** Whether an argument of several lines may be indented. False if another edit is inside it. */
  readonly mayIndent?: boolean;
}

/** Adds keyword arguments where buildifier would put them, and removes arguments. */
export function editCall(
  { text }: StarlarkFile,
  call: CallExpression,
  style: Style,
  { add, remove, mayIndent = true }: CallEdit,
): Splice[] {
  const items = call.arguments;
  const sequence = sequenceOf(call);
  const oneLine = !text.slice(call.open, call.end).includes("\n");
  // Buildifier keeps a call on one line only while it has one argument or no keyword.
  const expand =
    (oneLine || (mayIndent && isHugging(text, sequence))) &&
    add.size > 0 &&
    items.length + add.size - remove.size > 1 &&
    (items.length <= 1 || !items.some(isKeyword));
  const inBlock = expand || items.some(({ start }) => startsLine(text, start));
  const isAlone = items.length + add.size - remove.size === 1;
  const lineIndent = isAlone ? indentAt(text, call.open) : undefined;
  const indent =
    inBlock || (items.length === 0 && !oneLine) ? itemIndent(text, sequence, style) : lineIndent;
  const insert = [...add]
    .sort(([a], [b]) => compareArguments(a, b))
    .map(([name, code]) => ({
      before: items.findLastIndex((argument) => precedes(argument, name)) + 1,
      text: printKeyword(text, call, name, style) + print(code, style, indent),
    }));
  return editSequence(text, sequence, style, { insert, remove, expand });
}

/** Whether the value of an argument may take several lines, as buildifier would give it. */
export function isInBlock(
  { text }: StarlarkFile,
  call: CallExpression,
  argument: Argument,
): boolean {
  return call.arguments.length === 1 || startsLine(text, argument.start);
}

function precedes(argument: Argument, name: string): boolean {
  if (argument.kind === "keyword") return compareArguments(argument.name.name, name) < 0;
  return argument.kind === "positional";
}

/** `name = `, padded if the call lines up its equals signs. */
function printKeyword(text: string, call: CallExpression, name: string, style: Style): string {
  const heads = call.arguments
    .filter(isKeyword)
    .map(({ start }) => text.slice(start, text.indexOf("=", start)));
  const width = heads[0]?.length ?? 0;
  const aligned =
    heads.every(({ length }) => length === width) && heads.some((head) => head.endsWith("  "));
  return aligned ? name.padEnd(width - 1) + style.equals : name + style.equals;
}

/** Joins new terms to an expression with `+`, before it, after it or both. */
export function addTerms(
  { text }: StarlarkFile,
  value: Expression,
  style: Style,
  terms: { readonly before: readonly Code[]; readonly after: readonly Code[]; block: boolean },
): Splice[] {
  const indent = terms.block ? indentAt(text, value.start) : undefined;
  const head = terms.before.map((code) => `${print(code, style, indent)} + `);
  const tail = terms.after.map((code) => ` + ${print(code, style, indent)}`);
  const bindsLooser =
    value.kind === "conditional" || (value.kind === "binary" && /^(and|or)$/.test(value.operator));
  const [open, close] = bindsLooser && head.length + tail.length > 0 ? ["(", ")"] : ["", ""];
  return [
    { start: value.start, end: value.start, text: head.join("") + open },
    { start: value.end, end: value.end, text: close + tail.join("") },
  ].filter((splice) => splice.text !== "");
}

/**
 * Removes the first or last term of a sum. Gives `undefined` if a comment or a line break is in the
 * way.
 */
export function removeTerm(
  file: StarlarkFile,
  sum: Expression,
  term: Expression,
): Splice | undefined {
  if (sum === term || commentsOnLines(file, term).length > 0) return undefined;
  const before = /(?<=\S)[ \t]*\+[ \t]*$/.exec(file.text.slice(sum.start, term.start))?.[0];
  const after = /^[ \t]*\+[ \t]*(?=[^\s\\])/.exec(file.text.slice(term.end, sum.end))?.[0];
  if (term.end === sum.end && before)
    return { start: term.start - before.length, end: term.end, text: "" };
  if (term.start === sum.start && after)
    return { start: term.start, end: term.end + after.length, text: "" };
  return undefined;
}
