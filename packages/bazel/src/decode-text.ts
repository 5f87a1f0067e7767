import { isUtf8 } from "node:buffer";

/** Whether the bytes start with the byte-order mark of UTF-16, in either order. */
export function isUtf16([first, second]: Buffer): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}

export function hasUtf8Mark([first, second, third]: Buffer): boolean {
  return first === 0xef && second === 0xbb && third === 0xbf;
}

/** Decodes as compilers do: UTF-16 by its byte-order mark, else UTF-8, else Latin-1. */
export function decodeText(bytes: Buffer): string {
  if (isUtf16(bytes)) {
    const wide = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    return (bytes[0] === 0xff ? wide : wide.swap16()).toString("utf16le");
  }
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1", hasUtf8Mark(bytes) ? 3 : 0);
}
