import { Lines } from "@deplark/engine";
import { asPythonReads } from "./encoding.ts";
import type { PythonImport } from "./imports.ts";
import { Scanner, type Token } from "./tokens.ts";

/** The longest string that may be a name or a path. */
const LONGEST = 300;

/** A name or a path alone. An entry point such as `shop.web:app` names the module before its colon. */
const WHOLE = /^([\p{L}\p{N}_./+-]+)(?::[\w.()]+)?$/u;

/** A module that a command or a snippet of code loads: `python -m shop.web`, `import shop.web`. */
const LOADED = /(?:(?:^|\s)-m|^import|^from(?= [\w.]+ import\b)) ([\w.]+)/;

/** The name of a module or the path that a string holds, if it is no prose. */
export function nameIn(text: string): string | undefined {
  return text.length > LONGEST ? undefined : (WHOLE.exec(text) ?? LOADED.exec(text))?.[1];
}

const DOCTEST = /^[ \t]*(?:>>>|\.\.\.)[ \t]+(?:from ([\w.]+) )?import (\([^()]*\)|[\w., *]+)/gm;

/** The modules that the examples of a text may import. */
function namesInDoctests(text: string): string[] {
  if (!text.includes(">>>")) return [];
  return [...text.matchAll(DOCTEST)].flatMap(([, from, list = ""]) =>
    list.split(",").flatMap((item) => {
      const name = /\w[\w.]*/.exec(item)?.[0];
      return [from, name].filter(Boolean).join(from?.endsWith(".") ? "" : ".") || [];
    }),
  );
}

/** What a token names, if it is a string. Of a docstring, only the examples count. */
export function namesOfToken({ kind, text }: Token, isDocstring: boolean): string[] {
  if (kind !== "string" && kind !== "template") return [];
  const name = isDocstring ? undefined : nameIn(text);
  return name ? [name] : namesInDoctests(text);
}

/** Whether a name has the form `a.b`, which a plain word has not. */
export function isDotted(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}_]*\.[\p{L}_][\p{L}\p{N}_.]*$/u.test(name);
}

/** The modules that a file of settings or of examples may name. */
export function namesInData(text: string): string[] {
  const words = text.match(/[\p{L}\p{N}_.]+/gu) ?? [];
  return [...new Set([...words.filter(isDotted), ...namesInDoctests(text)])];
}

/** The strings of a source that may name a module, as that of `mock.patch("a.b.c")` does, or a file. */
export function readMentions(source: string): PythonImport[] {
  const text = asPythonReads(source);
  const lines = new Lines(text);
  const mentions: PythonImport[] = [];
  for (const { tokens } of new Scanner(text).lines()) {
    for (const token of tokens) {
      for (const specifier of namesOfToken(token, tokens.length === 1)) {
        mentions.push({ specifier, form: "mention", ...lines.position(token.start) });
      }
    }
  }
  return mentions;
}
