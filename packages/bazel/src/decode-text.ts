import { isUtf8 } from "node:buffer";

/** Tells UTF-16 by its byte-order mark, or else by the NUL bytes of two ASCII characters. */
function byteOrderOf([first, second, third, fourth]: Buffer): "little" | "big" | undefined {
  if (first === 0xff && second === 0xfe) return "little";
  if (first === 0xfe && second === 0xff) return "big";
  if (first && third && second === 0 && fourth === 0) return "little";
  return second && fourth && first === 0 && third === 0 ? "big" : undefined;
}

export function isUtf16(bytes: Buffer): boolean {
  return byteOrderOf(bytes) !== undefined;
}

export function hasUtf8Mark([first, second, third]: Buffer): boolean {
  return first === 0xef && second === 0xbb && third === 0xbf;
}

/** Decodes UTF-16, else UTF-8, else Latin-1, and drops a byte-order mark. */
export function decodeText(bytes: Buffer): string {
  const order = byteOrderOf(bytes);
  if (order) {
    const wide = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return (order === "big" ? wide.swap16() : wide).toString("utf16le").replace(/^\ufeff/, "");
  }
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1", hasUtf8Mark(bytes) ? 3 : 0);
}

/** Turns each line end that is a CR alone into LF. Offsets stay the same. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n");
}
