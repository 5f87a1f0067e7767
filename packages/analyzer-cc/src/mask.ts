import { originFinder } from "@deplark/engine";

/** A source as the preprocessor sees it. `text` and `code` have the same offsets. */
export interface Masked {
  /** The source with its continued lines joined. */
  readonly text: string;
  /** The same, with spaces in place of comments and of what stands between quotes. */
  readonly code: string;
  /** A comment or raw string that runs to the end of the file. */
  readonly unclosed: { readonly what: string; readonly offset: number } | undefined;
  /** The offset in the source itself. */
  originOf(offset: number): number;
}

/** A line of `code` that is a directive, with its name and the rest. `%:` is another spelling of `#`. */
export const DIRECTIVE = /^[ \t\f\v]*(?:#|%:)[ \t\f\v]*(\w*)[ \t\f\v]*([^\r\n]*)/gm;

const CONTINUATION = /\\[ \t]*(?:\r\n?|\n)/g;
const RAW_PREFIX = /^(?:u8|[uUL])?R$/;
const RAW_DELIMITER = /"([^\s()\\]{0,16})\(/y;
const REST_OF_NUMBER = /[\w.']*/y;
const REST_OF_LINE = /[^\r\n]*/y;

export function mask(source: string): Masked {
  // For each place where two lines were joined, the number of characters dropped up to there.
  const joints = new Map<number, number>();
  let dropped = 0;
  const text = source.replace(CONTINUATION, (match, offset: number) => {
    joints.set(offset - dropped, dropped + match.length);
    dropped += match.length;
    return "";
  });

  const pieces: string[] = [];
  let copied = 0;
  let unclosed: Masked["unclosed"];
  function blank(start: number, end: number): void {
    pieces.push(text.slice(copied, start), " ".repeat(end - start));
    copied = end;
  }

  /** Blanks from `start` to the closer that ends at `end`, or to the end of the file. */
  function blankBlock(what: string, start: number, end: number | undefined): number {
    if (end === undefined) unclosed = { what, offset: start };
    blank(start, end ?? text.length);
    return end ?? text.length;
  }

  function skip(opener: string, start: number): number {
    if (opener === "/*") {
      const close = text.indexOf("*/", start + 2);
      return blankBlock("comment", start, close < 0 ? undefined : close + 2);
    }
    if (opener === "//") return blankBlock("comment", start, endOf(REST_OF_LINE, text, start));
    const word = wordBefore(text, start);
    // The quote in 1'000 separates digits.
    if (opener === "'" && /^\d/.test(word)) return endOf(REST_OF_NUMBER, text, start);
    RAW_DELIMITER.lastIndex = start;
    const delimiter = RAW_PREFIX.test(word) ? RAW_DELIMITER.exec(text)?.[1] : undefined;
    if (delimiter !== undefined) {
      return blankBlock("raw string", start, endOfRaw(text, start, `)${delimiter}"`, joints));
    }
    const close = closingQuote(text, start);
    blank(start + 1, close);
    return close + 1;
  }

  const openers = /\/[/*]|["']/g;
  for (let match = openers.exec(text); match; match = openers.exec(text)) {
    openers.lastIndex = skip(match[0], match.index);
  }
  const code = pieces.join("") + text.slice(copied);
  const cuts = [...joints].map(([start, dropped]) => ({ start, dropped }));
  return { text, code, unclosed, originOf: originFinder(cuts) };
}

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}

function wordBefore(text: string, end: number): string {
  let start = end;
  while (/\w/.test(text.charAt(start - 1))) start--;
  return text.slice(start, end);
}

/** A literal without its closing quote ends with its line, as in `#error don't`. */
function closingQuote(text: string, open: number): number {
  for (let at = open + 1; at < text.length; at++) {
    const char = text[at];
    if (char === text[open] || char === "\n" || char === "\r") return at;
    if (char === "\\" && text[at + 1] !== "\n" && text[at + 1] !== "\r") at++;
  }
  return text.length;
}

/** A raw string keeps its continued lines, so a closer that only joining has made does not count. */
function endOfRaw(
  text: string,
  start: number,
  closer: string,
  joints: ReadonlyMap<number, number>,
): number | undefined {
  for (let at = text.indexOf(closer, start); at >= 0; at = text.indexOf(closer, at + 1)) {
    const isSplit = [...closer].some((_, index) => index > 0 && joints.has(at + index));
    if (!isSplit) return at + closer.length;
  }
  return undefined;
}
