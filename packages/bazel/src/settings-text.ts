import { decodeText, hasUtf8Mark, isUtf16 } from "./decode-text.ts";
import { type Diagnostic, startOf, warningAt } from "./diagnostic.ts";

/**
 * Decodes a `.bazelignore` or a `.bazelrc` as its author meant it.
 * Bazel reads these files only as plain UTF-8, so a file that Bazel would misread gets a warning.
 */
export function settingsText(path: string, bytes: Buffer, diagnostics: Diagnostic[]): string {
  const text = decodeText(bytes);
  const fault = faultOf(bytes, text);
  if (fault !== undefined) {
    const advice = "Save it as UTF-8 without a byte-order mark.";
    diagnostics.push(warningAt(startOf(path), "encoding", fault, advice));
  }
  return text;
}

function faultOf(bytes: Buffer, text: string): string | undefined {
  if (text.includes("\0")) return "neither Bazel nor deplark can read this file: it has NUL bytes";
  if (isUtf16(bytes)) return "deplark applies this file, but Bazel does not, since it is UTF-16";
  if (hasUtf8Mark(bytes) && /^[^#\r\n]/.test(text)) {
    return "deplark applies this line, but Bazel does not, since a byte-order mark precedes it";
  }
  return undefined;
}
