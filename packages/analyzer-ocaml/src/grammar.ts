import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Node, Parser } from "web-tree-sitter";

let parsers: { readonly implementation: Parser; readonly interface: Parser } | undefined;

/** The build puts these files beside the bundle. Run from source, they are in their packages. */
function asset(packageName: string, name: string): string {
  const shipped = join(import.meta.dirname, name);
  return existsSync(shipped)
    ? shipped
    : createRequire(import.meta.url).resolve(`${packageName}/${name}`);
}

export async function loadGrammars(): Promise<void> {
  if (parsers) return;
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init({ locateFile: (name: string) => asset("web-tree-sitter", name) });
  const parserOf = async (name: string): Promise<Parser> =>
    new Parser().setLanguage(await Language.load(asset("tree-sitter-ocaml", name)));
  parsers = {
    implementation: await parserOf("tree-sitter-ocaml.wasm"),
    interface: await parserOf("tree-sitter-ocaml_interface.wasm"),
  };
}

export function isInterface(path: string): boolean {
  return path.endsWith(".mli");
}

/** Lends out the tree of a file. It lives in WebAssembly's memory, so no node may be kept. */
export function withTree<Result>(path: string, text: string, use: (root: Node) => Result): Result {
  const tree = parsers?.[isInterface(path) ? "interface" : "implementation"].parse(text);
  if (!tree) throw new Error("the OCaml grammars are not loaded");
  try {
    return use(tree.rootNode);
  } finally {
    tree.delete();
  }
}
