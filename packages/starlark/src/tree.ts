import type { Lines } from "./lines.ts";

/** A range of a file's text in UTF-16 offsets. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * A parsed file. The tree is lossless because it only points into `text`: whatever lies between
 * two nodes is still there, and an edit replaces a span rather than printing the tree.
 */
export interface StarlarkFile {
  readonly path: string;
  readonly text: string;
  readonly lines: Lines;
  readonly statements: readonly Statement[];
  /** In source order. */
  readonly comments: readonly Comment[];
}

export interface Comment extends Span {
  /** From the `#` to the end of the line, without the line break. */
  readonly text: string;
}

type Node<Kind extends string, Fields = unknown> = Span & Readonly<{ kind: Kind } & Fields>;

export type Identifier = Node<"identifier", { name: string }>;
export type StringLiteral = Node<"string", { value: string }>;
export type ListExpression = Node<"list", { items: readonly Expression[] }>;
export type DictExpression = Node<"dict", { entries: readonly DictEntry[] }>;
export type DictEntry = Node<"entry", { key: Expression; value: Expression }>;

/** `open` is the offset of the opening parenthesis. */
export type CallExpression = Node<
  "call",
  { callee: Expression; open: number; arguments: readonly Argument[] }
>;
export type KeywordArgument = Node<"keyword", { name: Identifier; value: Expression }>;
export type Argument =
  KeywordArgument | Node<"positional" | "star" | "starStar", { value: Expression }>;

export type Parameter =
  | Node<"named", { name: string; default: Expression | undefined }>
  | Node<"star", { name: string | undefined }>
  | Node<"starStar", { name: string }>;

export type Comprehension = Node<
  "comprehension",
  { body: Expression | DictEntry; clauses: readonly Clause[] }
>;
export type Clause =
  Node<"for", { target: Expression; iterable: Expression }> | Node<"if", { condition: Expression }>;

export const ARITHMETIC_OPERATORS = [
  ...(["+", "-", "*", "/", "//", "%"] as const),
  ...(["&", "|", "^", "<<", ">>"] as const),
] as const;
export const BINARY_OPERATORS = [
  ...ARITHMETIC_OPERATORS,
  ...(["==", "!=", "<", "<=", ">", ">=", "in", "not in"] as const),
  ...(["and", "or"] as const),
] as const;
export const UNARY_OPERATORS = ["+", "-", "~", "not"] as const;

export type ArithmeticOperator = (typeof ARITHMETIC_OPERATORS)[number];
export type BinaryOperator = (typeof BINARY_OPERATORS)[number];
export type UnaryOperator = (typeof UNARY_OPERATORS)[number];

export type Expression =
  | Identifier
  | StringLiteral
  | ListExpression
  | DictExpression
  | CallExpression
  | Comprehension
  | Node<"int", { value: bigint }>
  | Node<"float", { value: number }>
  | Node<"tuple", { items: readonly Expression[] }>
  | Node<"parenthesized", { inner: Expression }>
  | Node<"unary", { operator: UnaryOperator; operand: Expression }>
  | Node<"binary", { operator: BinaryOperator; left: Expression; right: Expression }>
  | Node<"conditional", { then: Expression; condition: Expression; otherwise: Expression }>
  | Node<"dot", { object: Expression; name: Identifier }>
  | Node<"index", { object: Expression; index: Expression }>
  | Node<"slice", { object: Expression; bounds: readonly (Expression | undefined)[] }>
  | Node<"lambda", { parameters: readonly Parameter[]; body: Expression }>;

/** `call` is the same statement seen as a call, for edits to its arguments. */
export type LoadStatement = Node<
  "load",
  { module: StringLiteral; symbols: readonly LoadedSymbol[]; call: CallExpression }
>;
export type LoadedSymbol = Node<"symbol", { local: string; exported: string }>;

export type Statement =
  | LoadStatement
  | Node<"expression", { expression: Expression }>
  | Node<
      "assignment",
      { target: Expression; operator: ArithmeticOperator | undefined; value: Expression }
    >
  | Node<"def", { name: Identifier; parameters: readonly Parameter[]; body: readonly Statement[] }>
  | Node<
      "if",
      { condition: Expression; then: readonly Statement[]; otherwise: readonly Statement[] }
    >
  | Node<"for", { target: Expression; iterable: Expression; body: readonly Statement[] }>
  | Node<"return", { value: Expression | undefined }>
  | Node<"break" | "continue" | "pass">;
