import { createRequire } from "node:module";
import { lazy } from "@deplark/bazel";
import type * as morph from "ts-morph";
import { type Findings, formOfCall, LOADER, noFindings, type ScriptImport } from "./facts.ts";

const load = lazy((): typeof morph => createRequire(import.meta.url)("ts-morph"));

/** TypeScript's own reading. It is slow to load, and reads on past a syntax error. */
export function parseWithTypeScript(path: string, text: string): Findings {
  const { ts } = load();
  try {
    const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
    return { ...collect(file), error: firstError(file) };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { ...noFindings(), error: { offset: 0, message: "it nests too deeply to be parsed" } };
  }
}

function firstError(file: morph.ts.SourceFile): Findings["error"] {
  const { ts } = load();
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
  const { ts } = load();
  const found = noFindings();
  found.isEmpty = file.statements.length === 0;
  found.isModule = ts.isExternalModule(file);

  function add(node: morph.ts.Node | undefined, form?: ScriptImport["form"]): boolean {
    if (node && (ts.isParenthesizedExpression(node) || ts.isAsExpression(node))) {
      return add(node.expression, form);
    }
    if (!node || !ts.isStringLiteralLike(node)) return false;
    found.imports.push({ specifier: node.text, offset: node.getStart(file), form });
    return true;
  }

  function nameOf(node: morph.ts.Node): string {
    if (ts.isPropertyAccessExpression(node)) return `${nameOf(node.expression)}.${node.name.text}`;
    const isName = ts.isIdentifier(node) || ts.isMetaProperty(node);
    return isName || node.kind === ts.SyntaxKind.ImportKeyword ? node.getText(file) : "";
  }

  const pending: morph.ts.Node[] = [file];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
      add(node.moduleSpecifier);
    } else if (ts.isExternalModuleReference(node)) {
      add(node.expression);
    } else if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      add(node.argument.literal);
    } else if (ts.isNamespaceExportDeclaration(node)) {
      found.hasGlobals = true;
    } else if (ts.isModuleDeclaration(node)) {
      if (node.flags & ts.NodeFlags.GlobalAugmentation) found.hasGlobals = true;
      if (ts.isStringLiteral(node.name)) {
        found.declared.push({ name: node.name.text, offset: node.name.getStart(file) });
      }
    } else if (ts.isCallExpression(node) && node.arguments[0]) {
      const [first] = node.arguments;
      const callee = nameOf(node.expression);
      const isTyped = ts.isCallExpression(first) && nameOf(first.expression) === "import";
      if (
        LOADER.test(callee) &&
        !isTyped &&
        !add(first, formOfCall(callee, node.arguments.length))
      ) {
        found.computed.push(node.getStart(file));
      }
    } else if (ts.isNewExpression(node) && nameOf(node.expression) === "URL") {
      const [first, second] = node.arguments ?? [];
      if (second && nameOf(second) === "import.meta.url") add(first, "url");
    }
    ts.forEachChild(node, (child) => void pending.push(child));
  }
  return found;
}
