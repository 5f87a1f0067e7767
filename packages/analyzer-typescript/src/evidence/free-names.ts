import { lazy } from "@deplark/bazel";
import type * as morph from "ts-morph";
import { loadMorph } from "../load-morph.ts";

const LIBRARY_REFERENCE = /^\/\/\/ <reference lib="(.*)"/gm;

/** The libraries are regular enough for a pattern, and compiling them would take half a second. */
const BRACE_OR_DECLARATION =
  /[{}]|\b(?:class|const|function|interface|let|namespace|type|var) ([\w$]+)/g;

/** The names that the compiler's own libraries declare, for any version of JavaScript and the DOM. */
const standardNames = lazy((): ReadonlySet<string> => {
  const host = new (loadMorph().Project)({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  const names = new Set(["arguments", "const", "globalThis", "this", "undefined"]);
  const libraries = new Set(["esnext.full"]);
  for (const library of libraries) {
    const text = host.readFile(`/node_modules/typescript/lib/lib.${library}.d.ts`) ?? "";
    for (const [, other = ""] of text.matchAll(LIBRARY_REFERENCE)) libraries.add(other);
    let depth = 0;
    for (const [token, name] of text.matchAll(BRACE_OR_DECLARATION)) {
      if (name === undefined) depth += token === "{" ? 1 : -1;
      else if (depth === 0) names.add(name);
    }
  }
  return names;
});

/**
 * The names that a script uses, but that neither it nor the compiler's libraries declare. Scopes
 * are ignored, so a declaration anywhere in the file counts.
 */
export function freeNamesOf(path: string, text: string): string[] {
  const { ts } = loadMorph();
  const declared = new Set<string>();
  const used = new Set<string>();
  const isBinding = (node: morph.ts.Node): boolean =>
    !ts.isPropertyAccessExpression(node) &&
    !ts.isObjectLiteralElement(node) &&
    !ts.isClassElement(node) &&
    !ts.isTypeElement(node);

  const pending: morph.ts.Node[] = [ts.createSourceFile(path, text, ts.ScriptTarget.Latest)];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const parent = node;
    const hasRole = (child: morph.ts.Node, roles: readonly string[]): boolean =>
      roles.some((role) => Reflect.get(parent, role) === child);
    ts.forEachChild(parent, (child) => {
      if (!ts.isIdentifier(child)) {
        pending.push(child);
      } else if (hasRole(child, ["name"]) && !ts.isShorthandPropertyAssignment(parent)) {
        if (isBinding(parent)) declared.add(child.text);
      } else if (!hasRole(child, ["propertyName", "label", "tagName", "qualifier"])) {
        if (!ts.isQualifiedName(parent) || parent.left === child) used.add(child.text);
      }
    });
  }
  return [...used].filter((name) => !declared.has(name) && !standardNames().has(name)).sort();
}
