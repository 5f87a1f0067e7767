import type * as morph from "ts-morph";
import { type Findings, noFindings } from "./facts.ts";
import { loadMorph } from "./load-morph.ts";
import { Loaders } from "./loaders.ts";

/** Reads a file with TypeScript's own parser, which reads on past a syntax error. */
export function parseWithTypeScript(path: string, text: string): Findings {
  const { ts } = loadMorph();
  try {
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
    return { ...collect(file), error: firstError(file) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { ...noFindings(), error: { offset: 0, message: "it nests too deeply to be parsed" } };
  }
}

function firstError(file: morph.ts.SourceFile): Findings["error"] {
  const { ts } = loadMorph();
  const host: morph.ts.CompilerHost = {
    getSourceFile: () => file,
    getDefaultLibFileName: () => "",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    getNewLine: () => "\n",
    useCaseSensitiveFileNames: () => true,
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => undefined,
  };
  const options = { noLib: true, noResolve: true, allowJs: true, types: [] };
  const [first] = ts.createProgram([file.fileName], options, host).getSyntacticDiagnostics(file);
  if (!first) return undefined;
  const reason = ts.flattenDiagnosticMessageText(first.messageText, " ").replace(/\.$/, "");
  return { offset: first.start, message: `syntax error: ${reason}` };
}

function collect(file: morph.ts.SourceFile): Findings {
  const { ts } = loadMorph();
  const found = noFindings();
  found.isEmpty = file.statements.length === 0;
  found.isModule = ts.isExternalModule(file);

  function unwrap(node: morph.ts.Node): morph.ts.Node {
    const isCast =
      ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) ||
      ts.isNonNullExpression(node);
    return isCast || ts.isParenthesizedExpression(node) ? unwrap(node.expression) : node;
  }

  function nameOf(given: morph.ts.Node): string {
    const node = unwrap(given);
    if (ts.isCallExpression(node)) return `${nameOf(node.expression)}()`;
    if (ts.isPropertyAccessExpression(node)) return `${nameOf(node.expression)}.${node.name.text}`;
    if (ts.isIdentifier(node)) return node.text;
    const isKeyword = ts.isMetaProperty(node) || node.kind === ts.SyntaxKind.ImportKeyword;
    return isKeyword ? node.getText(file) : "";
  }

  const loaders = new Loaders<morph.ts.Node>(
    {
      nameOf,
      textOf(given) {
        const node = unwrap(given);
        return ts.isStringLiteralLike(node) ? node.text : undefined;
      },
      isFilledArray: (node) => ts.isArrayLiteralExpression(node) && node.elements.length > 0,
      offsetOf: (node) => unwrap(node).getStart(file),
    },
    found,
  );

  const pending: morph.ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isImportDeclaration(node)) {
      const isErased = node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
      loaders.add(node.moduleSpecifier, isErased ? "erased" : undefined);
    } else if (ts.isExportDeclaration(node) && node.moduleSpecifier) {
      loaders.add(node.moduleSpecifier, node.isTypeOnly ? "erased" : undefined);
    } else if (ts.isImportSpecifier(node) && node.propertyName) {
      loaders.rename(node.propertyName);
    } else if (ts.isExternalModuleReference(node)) {
      loaders.add(node.expression);
    } else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      loaders.add(node.argument.literal, "erased");
    } else if (ts.isNamespaceExportDeclaration(node)) {
      found.hasGlobals = true;
    } else if (ts.isModuleDeclaration(node)) {
      if (node.flags & ts.NodeFlags.GlobalAugmentation) found.hasGlobals = true;
      if (ts.isStringLiteral(node.name)) {
        found.declared.push({ name: node.name.text, offset: node.name.getStart(file) });
      }
    } else if (ts.isCallExpression(node)) {
      loaders.call(node, node.expression, node.arguments);
    } else if (ts.isTryStatement(node) && node.catchClause) {
      loaders.guard(node.tryBlock, node.catchClause);
    } else if (ts.isNewExpression(node)) {
      loaders.construct(node, node.expression, node.arguments ?? []);
    } else if (ts.isVariableDeclaration(node) && node.initializer) {
      loaders.bind(node.name, node.initializer);
    } else if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      const assigns = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
      if (assigns) loaders.bind(node.left, node.right);
    } else if (ts.isConditionalExpression(node)) {
      loaders.value(node.whenTrue);
      loaders.value(node.whenFalse);
    }
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return found;
}
