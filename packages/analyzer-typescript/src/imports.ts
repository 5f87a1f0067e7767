import { MEBIBYTE } from "@deplark/bazel";
import { Lines, type Problem } from "@deplark/engine";
import type { Findings, ScriptFacts, ScriptImport } from "./facts.ts";
import { endOfImports, parseWithSwc } from "./parse-with-swc.ts";
import { parseWithTypeScript } from "./parse-with-typescript.ts";

export const SCRIPTS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];
/** Files with scripts inside. deplark cannot read them, and must assume that they have imports. */
export const COMPONENTS = [".vue", ".svelte", ".astro", ".mdx"];
export const CODE = [...SCRIPTS, ...COMPONENTS];

export const DECLARATIONS = /\.d\.(?:[cm]?|[^./]+\.)ts$/;
export const JAVASCRIPT = /\.[cm]?jsx?$/;

/** The parsers need about 150 bytes of memory for each character. */
export const MAX_PARSED = 8 * MEBIBYTE;

const HEADER = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?\*\/)*/;
const REFERENCE = /^[ \t]*\/\/\/\s*<reference\s(?:[^>\n]*\s)?(path|types)\s*=\s*(["'])(.*?)\2/dgm;
const JSX_PRAGMA = /@jsxImportSource\s+([^\s*]+)/;
const JSDOC_IMPORT = /(?:\{[^{}\n]*\bimport\(\s*|@import\s[^"']*)(["'])([^"'\n]+)\1/dg;
const ANY_REFERENCE = /^[ \t]*\/\/\/\s*<reference\s/m;
const BARE_IMPORT = /^[ \t]*import\s*["']/m;
const COMMON_JS = /\b(?:module\.exports|exports\.\w|require\s*\()/;

export function readImports(path: string, text: string): ScriptFacts {
  if (COMPONENTS.some((extension) => path.endsWith(extension))) {
    const message = "deplark does not read the imports of this kind of file";
    return { imports: [], problems: [{ severity: "note", line: 1, column: 1, message }] };
  }
  if (text.length > MAX_PARSED) return readHuge(path, text);
  return toFacts(path, text, parseWithSwc(path, text) ?? parseWithTypeScript(path, text));
}

/** Only the start of such a file can be parsed, which is enough to add deps but not to remove any. */
function readHuge(path: string, text: string): ScriptFacts {
  const head = text.slice(0, endOfImports(text));
  const facts = head.length > MAX_PARSED ? undefined : readImports(path, head);
  const message = `the file is longer than ${MAX_PARSED / MEBIBYTE} MiB, which is all that deplark can parse`;
  const problem: Problem = { severity: facts ? "note" : "error", line: 1, column: 1, message };
  return {
    imports: [],
    ...facts,
    isAmbient: true,
    problems: [...(facts?.problems ?? []), problem],
  };
}

export function toFacts(path: string, text: string, found: Findings): ScriptFacts {
  const lines = new Lines(text);
  const header = HEADER.exec(text)?.[0] ?? "";
  const isJavaScript = JAVASCRIPT.test(path);
  const isModule =
    found.isModule || /(?<!\.d)\.[cm][jt]s$/.test(path) || (isJavaScript && COMMON_JS.test(text));

  const sites = [
    ...found.imports,
    ...referencesIn(header),
    ...(isJavaScript ? jsdocImportsIn(text, found) : []),
    // In a module, `declare module` augments a module that exists elsewhere.
    ...(isModule ? found.declared : []).map(({ name, offset }) => {
      return { specifier: name, offset, form: "optional" as const };
    }),
  ];
  const imports = sites
    .sort((a, b) => a.offset - b.offset)
    .map(({ specifier, offset, form }): ScriptImport => {
      const { line, column } = lines.position(offset);
      if (form === undefined) return { specifier, line, column };
      if (form === "optional" || (form === "caught" && isJavaScript)) {
        return { specifier, line, column, isOptional: true };
      }
      // The compiler looks for the types of an `import()` whether or not its failure is caught.
      return { specifier, line, column, form: form === "caught" ? "lenient" : form };
    });

  const problems = found.unfollowed
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, message }): Problem => ({
      severity: "note",
      message,
      ...lines.position(offset),
    }));
  if (found.error) {
    const { message, offset } = found.error;
    problems.unshift({ severity: "error", message, ...lines.position(offset) });
  }

  const declares = isModule ? [] : found.declared.map(({ name }) => name).sort();
  const isAmbient =
    found.hasGlobals ||
    found.declared.length > 0 ||
    (!isModule && !found.isEmpty) ||
    passesOnGlobals(path, text, header, isModule);
  const hasJsx = (isJavaScript || path.endsWith("x")) && /<\/|\/>/.test(text);
  const source = hasJsx ? JSX_PRAGMA.exec(header)?.[1] : undefined;
  return {
    imports,
    ...(problems.length > 0 && { problems }),
    ...(isAmbient && { isAmbient }),
    ...(declares.length > 0 && { declares }),
    ...(hasJsx && { jsx: source === undefined ? {} : { source } }),
  };
}

/** Whether a file may bring in the globals of other files, as an `env.d.ts` does. */
function passesOnGlobals(path: string, text: string, header: string, isModule: boolean): boolean {
  if (DECLARATIONS.test(path)) return ANY_REFERENCE.test(header) || BARE_IMPORT.test(text);
  // The compiler leaves a module's other references out of its declarations.
  return ANY_REFERENCE.test(header) && (!isModule || /\bpreserve\s*=\s*["']true/.test(header));
}

function referencesIn(header: string): Findings["imports"] {
  if (!header.includes("<reference")) return [];
  // A reference inside a block comment is only text.
  const visible = header.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) =>
    comment.startsWith("/*") ? comment.replace(/./g, " ") : comment,
  );
  return [...visible.matchAll(REFERENCE)].map((match) => ({
    specifier: match[3] ?? "",
    offset: match.indices?.[2]?.[0] ?? match.index,
    form: match[1] === "path" ? "path" : "types",
  }));
}

/** Types in comments matter only where JavaScript is checked, so these imports are optional. */
function jsdocImportsIn(text: string, found: Findings): Findings["imports"] {
  if (!text.includes("/**")) return [];
  return [...text.matchAll(JSDOC_IMPORT)].flatMap((match) => {
    const offset = match.indices?.[1]?.[0] ?? match.index;
    const isCode = found.imports.some((each) => each.offset === offset);
    return isCode ? [] : [{ specifier: match[2] ?? "", offset, form: "optional" }];
  });
}
