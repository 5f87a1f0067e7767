import { lazy } from "@deplark/bazel";
import type * as morph from "ts-morph";
import { loadMorph } from "../load-morph.ts";

/** The names that the compiler's own libraries declare, for any version of JavaScript and the DOM. */
const standardNames = lazy((): ReadonlySet<string> => {
  const { Project, ts } = loadMorph();
  const compilerOptions = { lib: ["lib.esnext.full.d.ts"], types: [] };
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions });
  const { Value, Type, Namespace } = ts.SymbolFlags;
  const symbols = project.createSourceFile("a.ts", "").getSymbolsInScope(Value | Type | Namespace);
  return new Set([...symbols.map((symbol) => symbol.getName()), "arguments", "const", "this"]);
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
