import { isUtf8 } from "node:buffer";

// A byte that is not UTF-8 is held as the lone surrogate 0xDC00 + byte, which no valid text has.
const STRAY_BASE = 0xdc00;
const STRAY = /([\udc80-\udcff])/u;

/** Decodes a Starlark file such that `encode` gives back the same bytes, whatever they are. */
export function decode(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  let text = "";
  for (let at = 0; at < bytes.length;) {
    const first = bytes.readUInt8(at);
    const length = first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    const character = bytes.subarray(at, at + length);
    const valid = isUtf8(character);
    text += valid ? character.toString("utf8") : String.fromCharCode(STRAY_BASE + first);
    at += valid ? length : 1;
  }
  return text;
}

export function encode(text: string): Buffer {
  const parts = text.split(STRAY).map((part, index) => {
    return index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - STRAY_BASE);
  });
  return Buffer.concat(parts);
}
