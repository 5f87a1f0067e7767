export interface Masked {
  /** As long as the source. A comment is all spaces, and so is the inside of a string. */
  readonly text: string;
  readonly unclosed?: { readonly what: "comment" | "string"; readonly offset: number };
}

const DELIMITER = /\(\*|\*\)|"/g;

/** Blanks comments and strings. Comments nest, and a string counts inside one too, as for coqc. */
export function mask(source: string): Masked {
  let text = "";
  let depth = 0;
  let comment = 0;
  let inString: number | undefined;
  const keep = (end: number): string => (text += source.slice(text.length, end));
  const blank = (end: number): string => (text += " ".repeat(end - text.length));

  for (const { 0: delimiter, index } of source.matchAll(DELIMITER)) {
    if (delimiter === '"') {
      // The doubled quote that stands for a quote reads as the end of a string and a new start.
      if (depth === 0 && inString === undefined) keep(index + 1);
      else if (depth === 0) blank(index);
      inString = inString === undefined ? index : undefined;
    } else if (inString !== undefined) {
      continue;
    } else if (delimiter === "(*") {
      if (depth++ === 0) comment = keep(index).length;
    } else if (depth > 0 && --depth === 0) {
      blank(index + 2);
    }
  }
  if (inString !== undefined) return { text, unclosed: { what: "string", offset: inString } };
  if (depth > 0) return { text, unclosed: { what: "comment", offset: comment } };
  return { text: keep(source.length) };
}
