import { statSync } from "node:fs";
import { createRequire } from "node:module";
import type Parser from "tree-sitter";
import { SyntaxFault } from "./syntax-fault.ts";
import type { Span } from "./tree.ts";

/** A node of tree-sitter's tree, punctuation included, as a plain object. */
export interface ConcreteNode extends Span {
  readonly type: string;
  readonly children: ConcreteNode[];
}

/** Bounds the recursion of everything that walks the tree. A chain of operators nests too. */
const MAX_DEPTH = 1000;

let parser: Parser | undefined;

function loadParser(): Parser {
  // Node's `realpathSync` stops following links if the last file that anything asked about was a
  // pipe or a socket, such as standard input. A linked package then cannot find its own deps.
  statSync(new URL(import.meta.url));
  const require = createRequire(import.meta.url);
  const TreeSitter = require("tree-sitter") as typeof Parser;
  const loaded = new TreeSitter();
  loaded.setLanguage(require("tree-sitter-starlark") as Parser.Language);
  return loaded;
}

/** Parses masked text. `original` supplies the words of error messages. */
export function parseConcrete(masked: string, original: string): ConcreteNode {
  parser ??= loadParser();
  const tree = parser.parse(masked, undefined, { bufferSize: masked.length + 1 });
  if (tree.rootNode.hasError) throw firstFault(tree.rootNode, original);
  return copy(tree.walk(), 0);
}

/** One cursor pass into plain objects is several times faster than asking nodes for children. */
function copy(cursor: Parser.TreeCursor, depth: number): ConcreteNode {
  const start = cursor.startIndex;
  if (depth > MAX_DEPTH) {
    throw new SyntaxFault(start, `this expression chains more than ${MAX_DEPTH} operations`);
  }
  const node: ConcreteNode = { type: cursor.nodeType, start, end: cursor.endIndex, children: [] };
  if (node.type !== "identifier" && node.type.length > 2 && cursor.gotoFirstChild()) {
    do node.children.push(copy(cursor, depth + 1));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
  }
  return node;
}

function firstFault(root: Parser.SyntaxNode, text: string): SyntaxFault {
  let node = root;
  for (;;) {
    const inner = node.children.find((child) => child.hasError || child.isMissing);
    if (!inner) break;
    node = inner;
  }
  if (node.isMissing) {
    const what = node.isNamed ? "an expression" : `"${node.type}"`;
    return new SyntaxFault(node.startIndex, `expected ${what}`);
  }
  const near = text.slice(node.startIndex, node.startIndex + 40).split(/\r?\n/)[0];
  const inBrackets = /list|dictionary|argument|tuple/.test(node.parent?.type ?? "");
  const hint = inBrackets ? "; is a comma missing?" : "";
  return new SyntaxFault(node.startIndex, `cannot parse near \`${near}\`${hint}`);
}

/** The children that are not brackets or separators. */
export function operands(node: ConcreteNode): ConcreteNode[] {
  return node.children.filter(({ type }) => type.length > 1 || !"()[]{},;".includes(type));
}

/** The child at `index`, which the grammar guarantees in a tree without errors. */
export function child(node: ConcreteNode, index: number): ConcreteNode {
  const found = node.children.at(index);
  if (!found) throw new SyntaxFault(node.start, `incomplete ${node.type.replaceAll("_", " ")}`);
  return found;
}

export function notStarlark(
  node: ConcreteNode,
  what = node.type.replaceAll("_", " "),
): SyntaxFault {
  return new SyntaxFault(node.start, `Starlark has no ${what}`);
}
