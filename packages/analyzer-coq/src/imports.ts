import { type Facts, type Import, Lines, type Problem } from "@deplark/engine";
import { mask } from "./mask.ts";

/** The specifier of `From A.B Require C.D` is `A.B.C.D`. */
export interface Requirement extends Import {
  /** How many parts of the specifier stand after `From`. */
  readonly rootLength: number;
}

export interface CoqFacts extends Facts {
  readonly imports: readonly Requirement[];
}

const PART = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_']*`;
const NAME = String.raw`${PART}(?:\.${PART})*`;
const END = String.raw`(?![\p{L}\p{N}\p{M}_'])`;

const SENTENCE_END = /\.(?=\s|$)/g;
/** What may stand before a command: bullets, braces, attributes and controls such as `Time`. */
const PREFIX = new RegExp(
  String.raw`\s+|[-+*{}]|#\[[^\]]*\]|"[^"]*"|\d+|` +
    `(?:Time|Timeout|Redirect|Succeed|Instructions|Profile|Local|Global)${END}`,
  "uy",
);
const COMMAND = new RegExp(String.raw`(?:(Load|Fail)|(?:From\s+(${NAME})\s+)?Require)${END}`, "uy");
const STRAY = new RegExp(String.raw`\n[ \t]*(From\s+${NAME}\s+Require|Require)\s+${NAME}`, "u");
const MODIFIER = new RegExp(String.raw`\s+(?:Import|Export)${END}(?:\s*-)?`, "uy");
const WORD = new RegExp(String.raw`${NAME}|\S`, "gu");
export const WHOLE_NAME = new RegExp(`^${NAME}$`, "u");

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Finds the libraries that a file requires. */
export function readImports(_path: string, source: string): CoqFacts {
  const { text, unclosed } = mask(source);
  const lines = new Lines(source);
  const imports: Requirement[] = [];
  const problems: Problem[] = [];

  function report(offset: number, message: string, severity: Problem["severity"] = "error"): void {
    problems.push({ ...lines.position(offset), severity, message });
  }

  /** Reads the names after `Require`. Parentheses hold only filters on what is imported. */
  function readNames(rest: string, start: number, root: readonly string[]): void {
    const skipped = matchAt(MODIFIER, rest, 0)?.[0].length ?? 0;
    const before = imports.length;
    let depth = 0;
    for (const { 0: word, index } of rest.slice(skipped).matchAll(WORD)) {
      const offset = start + skipped + index;
      if (word === "(") depth++;
      else if (word === ")" && depth > 0) depth--;
      else if (depth > 0) continue;
      else if (WHOLE_NAME.test(word) && word !== "Require") {
        const specifier = [...root, word].join(".");
        imports.push({ specifier, rootLength: root.length, ...lines.position(offset) });
      } else {
        imports.length = before;
        return report(offset, `expected the name of a library or a full stop, not "${word}"`);
      }
    }
    if (depth > 0) report(start, "a parenthesis after this Require is never closed");
    else if (imports.length === before) report(start, "expected the name of a library");
  }

  function readSentence(start: number, end: number): void {
    const sentence = text.slice(start, end);
    if (!sentence.includes("Require") && !sentence.includes("Load")) return;
    let offset = 0;
    while (matchAt(PREFIX, sentence, offset)) offset = PREFIX.lastIndex;
    const [command, other, root] = matchAt(COMMAND, sentence, offset) ?? [];
    if (command === undefined) {
      const stray = STRAY.exec(sentence);
      const at = stray && start + sentence.indexOf(stray[1] ?? "", stray.index);
      if (at !== null) report(at, "expected a full stop before this Require");
    } else if (other === "Load") {
      report(start + offset, "the file that it loads may require more", "note");
    } else if (other === undefined) {
      offset += command.length;
      readNames(sentence.slice(offset), start + offset, root?.split(".") ?? []);
    }
  }

  let start = 0;
  for (const { index } of text.matchAll(SENTENCE_END)) {
    readSentence(start, index);
    start = index + 1;
  }
  if (unclosed) report(unclosed.offset, `this ${unclosed.what} is never closed`);
  else if (text.includes("Require", start)) {
    report(text.indexOf("Require", start), "expected a full stop after this Require");
  }
  return problems.length === 0 ? { imports } : { imports, problems };
}
