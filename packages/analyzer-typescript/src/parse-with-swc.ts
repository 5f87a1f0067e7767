import { createRequire } from "node:module";
import { lazy } from "@deplark/bazel";
import type * as swc from "@swc/core";
import { type Findings, noFindings } from "./facts.ts";
import { Loaders, MARKER } from "./loaders.ts";
import { parsePlain } from "./parse-plain.ts";

type Node =
  | swc.ModuleItem
  | swc.Expression
  | swc.TsImportType
  | swc.TsExternalModuleReference
  | swc.VariableDeclarator
  | swc.Pattern
  | swc.CatchClause
  | swc.Import
  | swc.Super;

/**
 * swc unpacks its native code into a cache directory when it is first loaded, which fails on a full
 * or read-only disk. TypeScript's parser then reads what swc would have, only more slowly.
 */
const load = lazy((): typeof swc | undefined => {
  try {
    return createRequire(import.meta.url)("@swc/core");
  } catch {
    return undefined;
  }
});

const TYPESCRIPT = /\.[cm]?tsx?$/;
const STATEMENT_START = /\n(?=[A-Za-z@])/g;
const MODULE_SYNTAX = /^(?:Import|Export|TsExportAssignment)/;

/**
 * Parses the text up to the last place where an import could be, and all of it if that fails.
 * The result is `undefined` if swc rejects the text or cannot be loaded.
 */
export function parseWithSwc(path: string, text: string): Findings | undefined {
  const cut = endOfImports(text);
  const head = parse(path, text.slice(0, cut));
  return head?.isModule || cut === text.length ? head : parse(path, text);
}

/** The offset of a statement after which no import can be, or else the end of the text. */
export function endOfImports(text: string): number {
  let last = -1;
  for (MARKER.lastIndex = 0; MARKER.test(text);) last = MARKER.lastIndex;
  // Without an import, an export is what tells a module from a script of globals.
  STATEMENT_START.lastIndex = last >= 0 ? last : Math.max(text.search(/^export\b/m), 0);
  return STATEMENT_START.exec(text)?.index ?? text.length;
}

function parse(path: string, text: string): Findings | undefined {
  return parsePlain(text, TYPESCRIPT.test(path)) ?? parseInFull(path, text);
}

export function parseInFull(path: string, text: string): Findings | undefined {
  if (mayOverflow(text)) return undefined;
  const options: swc.ParserConfig = TYPESCRIPT.test(path)
    ? { syntax: "typescript", tsx: path.endsWith("x"), decorators: true }
    : { syntax: "ecmascript", jsx: true, decorators: true };
  const parseSync = load()?.parseSync;
  if (!parseSync) return undefined;
  let body: swc.ModuleItem[];
  try {
    ({ body } = parseSync(text, { ...options, target: "esnext" }));
  } catch {
    return undefined;
  }
  return lacksFrom(body) ? undefined : collect(body, offsetsOf(text));
}

/** swc takes `export { a } "b"` for two statements. */
function lacksFrom(body: readonly swc.ModuleItem[]): boolean {
  return body.some((item, index) => {
    const isString =
      item.type === "ExpressionStatement" && item.expression.type === "StringLiteral";
    return isString && body[index - 1]?.type === "ExportNamedDeclaration";
  });
}

/** Whether a text may nest deeply enough to overflow swc's native stack, which ends the process. */
function mayOverflow(text: string): boolean {
  const limit = 400;
  if (text.length < 2 * limit) return false;
  const chains: number[] = [];
  let depth = 0;
  let chain = 0;
  for (const [token] of text.matchAll(/[^\w\s"'$]|\b(?:else|new|typeof|void|await|as|do|in)\b/g)) {
    if (token === ";" || token === ",") {
      depth -= chain;
      chain = 0;
    } else if (")]}".includes(token)) {
      depth -= chain;
      chain = chains.pop() ?? 0;
    } else {
      chain++;
      if (++depth > limit) return true;
      if ("([{".includes(token)) {
        chains.push(chain);
        chain = 0;
      }
    }
  }
  return false;
}

/** swc counts bytes of UTF-8, from 1. */
function offsetsOf(text: string): (position: number) => number {
  if (Buffer.byteLength(text) === text.length) return (position) => position - 1;
  const bytes = Buffer.from(text);
  return (position) => bytes.toString("utf8", 0, position - 1).length;
}

function isNode(value: object): value is Node {
  return "type" in value;
}

function collect(
  body: readonly swc.ModuleItem[],
  offsetOf: (position: number) => number,
): Findings {
  const found = noFindings();
  found.isEmpty = body.length === 0;
  found.isModule = body.some(isModuleSyntax);
  const loaders = new Loaders<Node>(
    {
      nameOf,
      textOf: (node) => constantOf(unwrap(node)),
      isFilledArray: (node) => node.type === "ArrayExpression" && node.elements.length > 0,
      offsetOf(given) {
        const node = unwrap(given);
        return "span" in node ? offsetOf(node.span.start) : 0;
      },
    },
    found,
  );

  /** Records what a node loads, and tells whether its children need a visit. */
  function visit(node: Node): boolean {
    switch (node.type) {
      case "ImportDeclaration":
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
        if (node.source) {
          loaders.add(node.source, "typeOnly" in node && node.typeOnly ? "erased" : undefined);
        }
        for (const each of node.type === "ImportDeclaration" ? node.specifiers : []) {
          if (each.type === "ImportSpecifier" && each.imported) loaders.rename(each.imported);
        }
        return false;
      case "TsExternalModuleReference":
        return !loaders.add(node.expression);
      case "TsImportType":
        loaders.add(node.argument, "erased");
        return true;
      case "MetaProperty":
        if (node.kind === "import.meta") found.isModule = true;
        return false;
      case "TsNamespaceExportDeclaration":
        found.hasGlobals = true;
        return false;
      case "TsModuleDeclaration":
        if (node.global) found.hasGlobals = true;
        if (node.id.type === "StringLiteral") {
          found.declared.push({ name: node.id.value, offset: offsetOf(node.id.span.start) });
        }
        return true;
      case "CallExpression":
        loaders.call(
          node,
          node.callee,
          node.arguments.map(({ expression }) => expression),
        );
        return true;
      case "TryStatement":
        if (node.handler) loaders.guard(node.block, node.handler);
        return true;
      case "NewExpression":
        loaders.construct(
          node,
          node.callee,
          node.arguments?.map(({ expression }) => expression) ?? [],
        );
        return true;
      case "VariableDeclarator":
        if (node.init) loaders.bind(node.id, node.init);
        return true;
      case "AssignmentExpression":
        loaders.bind(node.left, node.right);
        return true;
      case "ConditionalExpression":
        loaders.value(node.consequent);
        loaders.value(node.alternate);
        return true;
      default:
        return true;
    }
  }

  const pending: unknown[] = [...body];
  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value !== "object" || value === null || (isNode(value) && !visit(value))) continue;
    for (const child of Object.values(value)) if (typeof child === "object") pending.push(child);
  }
  return found;
}

/** `import a = b.c` only gives a namespace another name. */
function isModuleSyntax(item: swc.ModuleItem): boolean {
  if (item.type !== "TsImportEqualsDeclaration") return MODULE_SYNTAX.test(item.type);
  return item.isExport || item.moduleRef.type === "TsExternalModuleReference";
}

function unwrap(node: Node): Node {
  switch (node.type) {
    case "ParenthesisExpression":
    case "TsAsExpression":
    case "TsConstAssertion":
    case "TsSatisfiesExpression":
    case "TsNonNullExpression":
    case "TsTypeAssertion":
      return unwrap(node.expression);
    case "OptionalChainingExpression":
      return node.base;
    default:
      return node;
  }
}

function constantOf(node: Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  const isPlain = node.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? node.quasis[0]?.cooked : undefined;
}

function nameOf(given: Node): string {
  const node = unwrap(given);
  if (node.type === "CallExpression") return `${nameOf(node.callee)}()`;
  if (node.type === "Identifier") return node.value;
  if (node.type === "Import") return "import";
  if (node.type === "MetaProperty") return node.kind;
  if (node.type !== "MemberExpression" || node.property.type !== "Identifier") return "";
  return `${nameOf(node.object)}.${node.property.value}`;
}
