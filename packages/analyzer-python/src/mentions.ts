import { Lines } from "@deplark/engine";
import { asPythonReads } from "./encoding.ts";
import type { PythonImport } from "./imports.ts";
import { Scanner } from "./tokens.ts";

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

/** The strings of a source that may name a module, as that of `mock.patch("a.b.c")` does, or a file. */
export function readMentions(source: string): PythonImport[] {
  const text = asPythonReads(source);
  const lines = new Lines(text);
  const mentions: PythonImport[] = [];
  for (const { tokens } of new Scanner(text).lines()) {
    const isDocstring = tokens.length === 1;
    for (const { kind, text: content, start } of isDocstring ? [] : tokens) {
      const specifier = kind === "string" || kind === "template" ? nameIn(content) : undefined;
      if (specifier) mentions.push({ specifier, form: "mention", ...lines.position(start) });
    }
  }
  return mentions;
}
