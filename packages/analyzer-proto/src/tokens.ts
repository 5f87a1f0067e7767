export interface Token {
  /** A `broken` token is a comment or a string that is never closed. */
  readonly kind: "word" | "string" | "symbol" | "broken" | "end";
  readonly text: string;
  readonly start: number;
}

// The bound keeps the expression's stack small, however long a comment is.
const BLANK = /(?:\s+|\/\/[^\n]*){1,200}/y;
const WORD = /[\w.]+/y;
const STRING_STOP = /["'\n]|\\[^\n]/g;

/** Gives a function that returns the next token at each call, passing over comments. */
export function tokenize(text: string): () => Token {
  let offset = 0;

  function token(kind: Token["kind"], start: number): Token {
    return { kind, text: text.slice(start, offset), start };
  }

  function string(start: number): Token {
    STRING_STOP.lastIndex = offset;
    for (let stop; (stop = STRING_STOP.exec(text)?.[0]) !== undefined && stop !== "\n";) {
      if (stop !== text[start]) continue;
      offset = STRING_STOP.lastIndex;
      return token("string", start);
    }
    offset = STRING_STOP.lastIndex || text.length;
    return token("broken", start);
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = offset;
    if (!pattern.test(text)) return false;
    offset = pattern.lastIndex;
    return true;
  }

  return () => {
    while (offset < text.length) {
      const start = offset;
      if (skip(BLANK)) continue;
      if (skip(WORD)) return token("word", start);
      const first = text[offset++];
      if (first === '"' || first === "'") return string(start);
      if (first !== "/" || text[offset] !== "*") return token("symbol", start);
      const close = text.indexOf("*/", offset + 1);
      offset = close < 0 ? text.length : close + 2;
      if (close < 0) return token("broken", start);
    }
    return token("end", offset);
  };
}

const ESCAPE = /\\(?:([0-7]{1,3})|[xX](\p{AHex}{1,2})|u(\p{AHex}{4})|U(00\p{AHex}{6})|(.))/gu;
const CONTROLS = new Map([..."abfnrtv"].map((name, index) => [name, "\x07\b\f\n\r\t\v"[index]]));

/** The value of adjacent string tokens. An octal or hexadecimal escape is one byte of UTF-8. */
export function stringValue(parts: readonly Token[]): string {
  const bodies = parts.map(({ text }) => text.slice(1, -1));
  if (!bodies.some((body) => body.includes("\\"))) return bodies.join("");
  const bytesOf = (text: string): string => Buffer.from(text).toString("latin1");
  const unescape = (escape: string, ...groups: (string | undefined)[]): string => {
    const [octal, hex, short, long, other = ""] = groups;
    if (octal) return String.fromCharCode(parseInt(octal, 8));
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    const point = parseInt(short ?? long ?? "", 16);
    if (Number.isNaN(point)) return CONTROLS.get(other) ?? other;
    return point > 0x10ffff ? escape : bytesOf(String.fromCodePoint(point));
  };
  const bytes = bodies.map((body) => bytesOf(body).replace(ESCAPE, unescape));
  return Buffer.from(bytes.join(""), "latin1").toString();
}
