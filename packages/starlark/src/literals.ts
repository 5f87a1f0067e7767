import { SyntaxFault } from "./syntax-fault.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\n": "",
  "\\": "\\",
  '"': '"',
  "'": "'",
};
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|([^]))/g;

/** The value of a string literal. An unknown escape stands for itself, as in older Bazel. */
export function unquote(literal: string, offset: number): string {
  const prefix = literal.search(/["']/);
  const raw = /^[rR]$/.test(literal.slice(0, prefix));
  if (prefix > 0 && !raw) {
    throw new SyntaxFault(offset, `Starlark has no ${literal.slice(0, prefix)}"..." strings`);
  }
  const marks = literal.startsWith(literal.charAt(prefix).repeat(3), prefix) ? 3 : 1;
  const body = literal.slice(prefix + marks, -marks).replaceAll("\r\n", "\n");
  if (raw || !body.includes("\\")) return body;
  return body.replace(ESCAPE, (escape, octal?: string, hex?: string, letter?: string) => {
    if (letter !== undefined) return ESCAPES[letter] ?? escape;
    const code = hex === undefined ? parseInt(octal ?? "", 8) : parseInt(hex.slice(1), 16);
    if (code > 0x10ffff) throw new SyntaxFault(offset, `${escape} is not a Unicode character`);
    return String.fromCodePoint(code);
  });
}

export type QuoteMark = '"' | "'";

/** A string literal whose value is `value`, whatever that holds. */
export function quote(value: string, mark: QuoteMark = '"'): string {
  const body = value.replace(/[\\"']|[^\x20-\x7e\x80-\uffff]/g, (character) => {
    if (character === "\\" || character === mark) return `\\${character}`;
    if (character === '"' || character === "'") return character;
    const letter = ["n", "r", "t"].find((name) => ESCAPES[name] === character);
    return `\\${letter ?? character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  });
  return mark + body + mark;
}

export function parseInteger(literal: string, offset: number): bigint {
  if (/^(0|[1-9]\d*|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(literal)) return BigInt(literal);
  // Bazel before 5 took a leading zero for octal, and file modes are still written so.
  if (/^0[0-7]+$/.test(literal)) return BigInt(`0o${literal}`);
  throw new SyntaxFault(offset, `${literal} is not a Starlark number`);
}

export function parseFloating(literal: string, offset: number): number {
  const value = Number(literal);
  if (Number.isFinite(value)) return value;
  throw new SyntaxFault(offset, `${literal} is not a Starlark number`);
}
