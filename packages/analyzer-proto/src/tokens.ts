export interface Token {
  /** A `broken` token is a comment or a string that is never closed. */
  readonly kind: "word" | "string" | "symbol" | "broken" | "end";
  readonly text: string;
  readonly start: number;
}

const TOKEN = /\s+|\/\/[^\n]*|\/\*|[\w.]+|["']|[^]/y;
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

  return () => {
    while (offset < text.length) {
      const start = offset;
      TOKEN.lastIndex = start;
      TOKEN.test(text);
      offset = TOKEN.lastIndex;
      const first = text.charAt(start);
      if (first <= " ") continue;
      if (first === '"' || first === "'") return string(start);
      if (first !== "/" || offset === start + 1) {
        return token(/\w/.test(first) ? "word" : "symbol", start);
      }
      if (text[start + 1] === "/") continue;
      const close = text.indexOf("*/", offset);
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
