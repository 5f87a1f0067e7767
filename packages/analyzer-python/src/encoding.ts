const CODING_LINE = /^(?:[ \t\f]*(?:#.*)?\r?\n)??[ \t\f]*#.*?coding[:=][ \t]*([\w.-]+)/;

/**
 * Python's names for the encodings in which the second byte of a character may be a backslash. In
 * any other encoding, a file that was read as Latin-1 has its strings and comments in the same places.
 */
const DOUBLE_BYTE: readonly (readonly [names: RegExp, decoder: string])[] = [
  [/^(?:s(?:hift)?[-_]?jis|(?:cp|ms)?932)/i, "shift_jis"],
  [/^(?:gbk|gb18030|(?:cp|ms)?936)/i, "gb18030"],
  [/^(?:big5|(?:cp|ms)?950)/i, "big5"],
];

/** The text as Python reads it: decoded as its `coding` line says, and with every line end a `\n`. */
export function asPythonReads(text: string): string {
  const coding = CODING_LINE.exec(text.slice(0, 1000))?.[1] ?? "";
  const decoder = DOUBLE_BYTE.find(([names]) => names.test(coding))?.[1];
  const isUndecoded = decoder !== undefined && !/[\u0100-\uffff]/.test(text);
  const decoded = isUndecoded ? new TextDecoder(decoder).decode(Buffer.from(text, "latin1")) : text;
  return decoded.replace(/\r\n?/g, "\n");
}
