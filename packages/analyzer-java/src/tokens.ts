import { type Cut, originFinder } from "@deplark/engine";

/** The tokens of a source without its comments. A string is one token, with its quotes. */
export interface Tokens {
  readonly texts: readonly string[];
  /** Where a token starts in the source as it was written. */
  offsetOf(index: number): number;
  /** Set if the last token is a comment or a literal that never ends. */
  readonly unclosed: string | undefined;
}

const WORD_START = /^[\p{L}\p{Nl}\p{Sc}\p{Pc}]/u;
const TOKEN =
  /[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{ID_Continue}\p{Sc}\p{Cf}]{0,999}|\d[\w.]*|::|->|\/[/*]|"""|[^]/uy;
const SPACE = /\s*/y;
const ALL_BUT_OPENINGS = /[^/"']*/y;

/** For each opening, what may end it. A match that starts with a backslash is an escape. */
const ENDINGS: Readonly<Record<string, { readonly name: string; readonly pattern: RegExp }>> = {
  "//": { name: "comment", pattern: /[\r\n]|$/g },
  "/*": { name: "comment", pattern: /\*\//g },
  '"""': { name: "text block", pattern: /\\[^]|"""/g },
  '"': { name: "string", pattern: /\\.|["\r\n]/g },
  "'": { name: "character literal", pattern: /\\.|['\r\n]/g },
};

export function isWord(text: string | undefined): text is string {
  if (text === undefined) return false;
  const letter = text.charCodeAt(0) | 0x20;
  return (letter >= 0x61 && letter <= 0x7a) || WORD_START.test(text);
}

export function tokenize(source: string): Tokens {
  return scan(source, SPACE);
}

/** The string and character literals of a source, and any `/` that starts no comment. It is much quicker than `tokenize`. */
export function findLiterals(source: string): Tokens {
  return scan(source, ALL_BUT_OPENINGS);
}

function scan(source: string, gap: RegExp): Tokens {
  const { text, originalOffset } = translateEscapes(source);
  const texts: string[] = [];
  const offsets: number[] = [];
  let unclosed: string | undefined;

  for (let end = 0; !unclosed;) {
    const start = matchEnd(gap, text, end);
    if (start === text.length) break;
    end = matchEnd(TOKEN, text, start);
    let token = text.slice(start, end);
    const first = text[start];
    const ending = first === "/" || first === '"' || first === "'" ? ENDINGS[token] : undefined;
    if (ending) {
      const close = endOf(text, token, end, ending.pattern);
      if (close === undefined) unclosed = ending.name;
      end = close ?? start + 1;
      if (ending.name === "comment" && !unclosed) continue;
      token = text.slice(start, end);
    }
    texts.push(token);
    offsets.push(start);
  }
  return { texts, unclosed, offsetOf: (index) => originalOffset(offsets[index] ?? text.length) };
}

/** The end of a match that is sure to exist. Unlike `exec`, `test` makes no array for each token. */
function matchEnd(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

function endOf(text: string, opening: string, from: number, pattern: RegExp): number | undefined {
  pattern.lastIndex = from;
  let match = pattern.exec(text);
  while (match?.[0].startsWith("\\")) match = pattern.exec(text);
  const isClosed = match && (opening.startsWith("/") || match[0] === opening);
  return isClosed ? pattern.lastIndex : undefined;
}

/** The compiler replaces each `\u0041` before it looks for tokens, even in a comment. */
function translateEscapes(source: string): { text: string; originalOffset(at: number): number } {
  if (!source.includes("\\u")) return { text: source, originalOffset: (at) => at };
  const cuts: Cut[] = [];
  const text = source.replace(
    /\\\\|\\u+([\da-fA-F]{4})/g,
    (escape, digits: string | undefined, offset: number) => {
      if (digits === undefined) return escape;
      const dropped = cuts.at(-1)?.dropped ?? 0;
      cuts.push({ start: offset - dropped + 1, dropped: dropped + escape.length - 1 });
      return String.fromCharCode(parseInt(digits, 16));
    },
  );
  return { text, originalOffset: originFinder(cuts) };
}

/** No real name has more parts. The limit keeps the search for its class linear. */
const MOST_WORDS = 64;

/** The words of the dotted name that starts at a token, and the index of the token after it. */
export function dottedName(
  texts: readonly string[],
  start: number,
): { words: string[]; end: number } {
  const words = [texts[start] ?? ""];
  let end = start + 1;
  while (texts[end] === "." && words.length < MOST_WORDS) {
    // An annotation stands before the last part, as in `java.util.@Nullable List`.
    const next = end + (texts[end + 1] === "@" ? 3 : 1);
    const word = texts[next];
    if (!isWord(word)) break;
    words.push(word);
    end = next + 1;
  }
  return { words, end };
}
