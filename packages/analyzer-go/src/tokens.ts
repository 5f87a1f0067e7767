export interface Token {
  /** An `unclosed` token is a string or a comment that does not end. */
  readonly kind: "word" | "string" | "mark" | "unclosed" | "end";
  readonly text: string;
  readonly start: number;
  /** The comments between the previous token and this one. */
  readonly comments: readonly string[];
}

const SPACE = /[ \t\r\n]*/y;
const WORD = /[\w\u0080-\uffff]+/y;

/** Gives the tokens of a Go source one by one, so that a reader can stop early. */
export function tokenize(text: string): () => Token {
  let offset = 0;

  function endOf(pattern: RegExp): number {
    pattern.lastIndex = offset;
    return pattern.test(text) ? pattern.lastIndex : offset;
  }

  /** The offset after the first `closer` from some offset on, or -1. */
  function after(closer: string, from: number): number {
    const index = text.indexOf(closer, from);
    return index < 0 ? index : index + closer.length;
  }

  return () => {
    const comments: string[] = [];
    for (;;) {
      const start = (offset = endOf(SPACE));
      const take = (kind: Token["kind"], end: number): Token => {
        offset = end < 0 ? text.length : end;
        return {
          kind: end < 0 ? "unclosed" : kind,
          text: text.slice(start, offset),
          start,
          comments,
        };
      };
      const first = text[start];
      if (first === undefined) return take("end", start);
      if (first === "`") return take("string", after("`", start + 1));
      if (first === '"') return take("string", endOfQuoted(text, start));
      if (first === "'") return take("mark", endOfQuoted(text, start));
      if (text.startsWith("//", start)) {
        const end = after("\n", start);
        comments.push(take("mark", end).text.trimEnd());
      } else if (text.startsWith("/*", start)) {
        const comment = take("mark", after("*/", start + 2));
        if (comment.kind === "unclosed") return comment;
        comments.push(comment.text);
      } else {
        const end = endOf(WORD);
        return end > start ? take("word", end) : take("mark", start + 1);
      }
    }
  };
}

function endOfQuoted(text: string, start: number): number {
  for (let index = start + 1; index < text.length && text[index] !== "\n"; index++) {
    if (text[index] === text[start]) return index + 1;
    if (text[index] === "\\") index++;
  }
  return -1;
}

const ESCAPE = /\\(?:x(\p{AHex}{2})|u(\p{AHex}{4})|U000(\p{AHex}{5})|([0-7]{3})|(["\\]))/gu;

/** The value of a string literal. An escape for a control character stays, as no path has one. */
export function stringValue(literal: string): string {
  const body = literal.slice(1, -1);
  if (literal.startsWith("`") || !body.includes("\\")) return body;
  return body.replace(
    ESCAPE,
    (_, byte?: string, short?: string, long?: string, octal?: string, plain?: string) =>
      plain ?? String.fromCodePoint(parseInt(byte ?? short ?? long ?? octal ?? "", octal ? 8 : 16)),
  );
}
