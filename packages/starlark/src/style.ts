import { indentAt, lineEnd, startsLine } from "./lines.ts";
import type { QuoteMark } from "./literals.ts";
import { expressionsOf, isKeyword } from "./traverse.ts";
import type { CallExpression, Expression, ListExpression, Span, StarlarkFile } from "./tree.ts";

/** How code is written in one place, so that new code can match it. */
export interface Style {
  readonly quote: QuoteMark;
  /** One level of indentation. */
  readonly indent: string;
  readonly lineBreak: string;
  /** Whether the last item of a list of several lines has a comma. */
  readonly finalComma: boolean;
  /** What stands between a keyword and its value. */
  readonly equals: string;
}

export const BUILDIFIER_STYLE: Style = {
  quote: '"',
  indent: "    ",
  lineBreak: "\n",
  finalComma: true,
  equals: " = ",
};

/**
 * The style of a call. A trait that the call does not show is taken from its file, and failing that
 * from buildifier.
 */
export function styleOf(file: StarlarkFile, call?: CallExpression): Style {
  const { text } = file;
  const own = call ? [call, ...call.arguments.map(({ value }) => value)] : [];

  const block = first(text, own, blockStyle) ?? traitsOf(file).block;
  const end = lineEnd(text, call?.start ?? 0);
  return {
    quote: first(text, own, quoteOf) ?? traitsOf(file).quote,
    indent: block.indent,
    lineBreak: (end < text.length ? text[end - 1] === "\r" : text.includes("\r\n")) ? "\r\n" : "\n",
    finalComma: block.finalComma,
    equals: first(text, own, equalsOf) ?? traitsOf(file).equals,
  };
}

type BlockStyle = Pick<Style, "indent" | "finalComma">;
type Traits = Pick<Style, "quote" | "equals"> & { readonly block: BlockStyle };

/** Finding a trait may scan the whole file, so the result is kept for the file's other calls. */
const TRAITS = new WeakMap<StarlarkFile, Traits>();

function traitsOf(file: StarlarkFile): Traits {
  const traits = TRAITS.get(file) ?? {
    quote: first(file.text, expressionsOf(file), quoteOf) ?? BUILDIFIER_STYLE.quote,
    equals: first(file.text, expressionsOf(file), equalsOf) ?? BUILDIFIER_STYLE.equals,
    block: first(file.text, expressionsOf(file), blockStyle) ?? BUILDIFIER_STYLE,
  };
  TRAITS.set(file, traits);
  return traits;
}

function first<Trait>(
  text: string,
  nodes: Iterable<Expression>,
  read: (text: string, node: Expression) => Trait | undefined,
): Trait | undefined {
  for (const node of nodes) {
    const trait = read(text, node);
    if (trait !== undefined) return trait;
  }
  return undefined;
}

/** The given style, but with the quotation marks that the list's own strings use. */
export function styleOfList({ text }: StarlarkFile, list: ListExpression, style: Style): Style {
  const mark = list.items.map((item) => quoteOf(text, item)).find(Boolean);
  return mark ? { ...style, quote: mark } : style;
}

function quoteOf(text: string, node: Expression): QuoteMark | undefined {
  if (node.kind !== "string") return undefined;
  // A quotation mark that was chosen to avoid an escape is no evidence of the style.
  if (/["']/.test(node.value)) return undefined;
  return text[node.end - 1] === "'" ? "'" : '"';
}

function blockStyle(text: string, node: Expression): BlockStyle | undefined {
  let items: readonly Span[] = [];
  if (node.kind === "list") items = node.items;
  if (node.kind === "call") items = node.arguments.filter(isKeyword);
  const [head] = items;
  const last = items.at(-1);
  if (!head || !last || !startsLine(text, head.start)) return undefined;
  const indent = indentAt(text, head.start).slice(indentAt(text, node.start).length);
  if (indent === "") return undefined;
  const closedByStar = node.kind === "call" && node.arguments.at(-1) !== last;
  return { indent, finalComma: closedByStar || /^\s*,/.test(text.slice(last.end, node.end)) };
}

function equalsOf(text: string, node: Expression): string | undefined {
  const argument = node.kind === "call" ? node.arguments.find(isKeyword) : undefined;
  return argument && text.slice(argument.name.end, argument.value.start).replace(/(\s|#.*)+/g, " ");
}
