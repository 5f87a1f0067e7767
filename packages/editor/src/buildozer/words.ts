// How the words of a command become values.
import {
  type Code,
  compareEntries,
  type Expression,
  parse,
  stringCode,
  stringList,
} from "@deplark/starlark";
import { RE2JS, RE2JSException } from "re2js";
import { EditError } from "../edit-error.ts";
import { isSameLabel, shorten } from "../labels.ts";
import { isSortable } from "../tables.ts";
import { parseCode } from "../values.ts";
import { isListAttribute, isStringAttribute } from "./attribute-types.ts";
import type { FileContext, RuleContext } from "./context.ts";

/** The value of a word that is a string literal. Any other word is its own value. */
export function unquoted(word: string): string {
  const result = /^r?["']/.test(word) ? parse("", word) : undefined;
  const [statement] = result?.ok ? result.file.statements : [];
  const node = statement?.kind === "expression" ? statement.expression : undefined;
  return node?.kind === "string" && node.end === word.length ? node.value : word;
}

/** The string that a word puts in the file. A label is shortened unless a flag forbids that. */
export function stringOf({ draft, options }: FileContext, word: string): string {
  return options.shortenLabels ? shorten(unquoted(word), draft.package) : unquoted(word);
}

/** Whether a value equals a word: as a string, as another spelling of its label, or as a name. */
export function isWord(value: Expression | undefined, word: string, pkg: string): boolean {
  if (value?.kind === "string") return isSameLabel(value.value, word, pkg);
  return value?.kind === "identifier" && value.name === word;
}

/** Reads `name`, or `name:expr` for an attribute whose values are code. */
export function parseAttribute(word: string): { name: string; isCode: boolean } {
  const [name = "", type] = word.split(/:(.*)/s);
  if (type === undefined || type === "expr") return { name, isCode: type !== undefined };
  throw new EditError(`"${type}" is not a type of attribute; the only one is expr`);
}

/** The value that `set` gives an attribute: a list or a string by its type, or else code. */
export function attributeValue(context: RuleContext, attribute: string, words: string[]): Code {
  const { name, isCode } = parseAttribute(attribute);
  const { tables } = context.options;
  const [first] = words;
  const isGlob = words.length === 1 && first?.startsWith("glob(");
  if (!isCode && !isGlob && isListAttribute(name, tables)) {
    const values = words.map((word) => stringOf(context, word));
    const isSorted = isSortable(context.site.kind, name, tables);
    return stringList(isSorted ? [...new Set(values)].sort(compareEntries) : values);
  }
  if (first === undefined) return { kind: "identifier", name: "None" };
  if (!isCode && isStringAttribute(name)) return stringCode(stringOf(context, first));
  return parseCode(first);
}

/** Replaces the first match of an RE2 pattern. The template may hold `$1`, `${name}` and `$$`. */
export function substitution(pattern: string, template: string): (text: string) => string {
  const expression = compile(pattern);
  return (text) => {
    const match = expression.matcher(text);
    if (!match.find()) return text;
    const middle = template.replace(/\$(?:\{(\w+)\}|(\w+)|\$)/g, (_, a?: string, b?: string) => {
      const name = a ?? b;
      if (name === undefined) return "$";
      const group = /^\d+$/.test(name) ? Number(name) : expression.namedGroups()[name];
      const exists = typeof group === "number" && group <= expression.groupCount();
      return (exists && match.group(group)) || "";
    });
    return text.slice(0, match.start()) + middle + text.slice(match.end());
  };
}

function compile(pattern: string): RE2JS {
  try {
    return RE2JS.compile(pattern);
  } catch (error) {
    throw error instanceof RE2JSException ? new EditError(error.message) : error;
  }
}
