export interface Token {
  /** A `template` is a piece of an f-string or t-string that has fields. A `word` may be a number. */
  readonly kind: "word" | "string" | "template" | "symbol" | "comment";
  /** For a string or a template, the text between its delimiters, with escapes as written. */
  readonly text: string;
  readonly start: number;
}

/** One or more lines that Python reads as one, since brackets or backslashes join them. */
export interface LogicalLine {
  readonly indent: number;
  readonly tokens: readonly Token[];
}

export interface Fault {
  readonly offset: number;
  readonly message: string;
}

interface Literal {
  readonly start: number;
  readonly contentStart: number;
  readonly quote: string;
  readonly isRaw: boolean;
  readonly hasFields: boolean;
}

interface Bracket {
  readonly text: string;
  readonly start: number;
  /** Set if the bracket opens a field of an f-string, such as `{name}`. */
  readonly literal?: Literal;
  /** Set for a field within the format of another, such as `{width}` in `{name:>{width}}`. */
  readonly isInFormat?: boolean;
}

const WORD = /[\w\u0080-\uffff]+/y;
const NAMED_CHARACTER = /\\N\{[\w -]{1,99}\}/y;
const PREFIX = /^(?:[rbuft]|r[bft]|[bft]r)$/i;
const OPENERS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

/** Splits a source into logical lines. It stops at the first fault, and never recurses. */
export class Scanner {
  readonly comments: Token[] = [];
  fault: Fault | undefined;
  private at = 0;
  private tokens: Token[] = [];
  private readonly open: Bracket[] = [];

  constructor(private readonly text: string) {}

  *lines(): Generator<LogicalLine> {
    while (this.at < this.text.length && !this.fault) {
      const indent = this.readIndent();
      this.tokens = [];
      this.readLine();
      if (this.tokens.length > 0) yield { indent, tokens: this.tokens };
    }
  }

  /** Python refuses a file in which the width of a tab matters, so a tab counts as one. */
  private readIndent(): number {
    for (let indent = 0; ; this.at++) {
      const char = this.text[this.at];
      if (char === "\f") indent = 0;
      else if (char === " " || char === "\t") indent++;
      else return indent;
    }
  }

  private readLine(): void {
    const { text } = this;
    while (this.at < text.length && !this.fault) {
      const start = this.at;
      const char = text.charAt(this.at++);
      if (char === " " || char === "\t" || char === "\f") continue;
      if (char === "\n") {
        if (this.open.length === 0) return;
      } else if (char === "#") {
        const end = text.indexOf("\n", start);
        this.at = end < 0 ? text.length : end;
        this.comments.push({ kind: "comment", text: text.slice(start, this.at), start });
      } else if (char === "\\") {
        if (text[this.at++] !== "\n") this.fail(start, "a backslash must end its line");
      } else if (char === '"' || char === "'") {
        this.openString(start, "");
      } else {
        WORD.lastIndex = start;
        if (WORD.test(text)) this.readWord(start, WORD.lastIndex);
        else this.readSymbol(start, char);
      }
    }
    const last = this.open.at(-1);
    if (last) this.fail(last.start, `this "${last.text}" is never closed`);
  }

  private readWord(start: number, end: number): void {
    const word = this.text.slice(start, end);
    const next = this.text[end];
    const space = word.search(/\s/);
    this.at = end;
    if (space >= 0)
      this.fail(start + space, "Python takes no space but the plain one, and this is another");
    else if ((next === '"' || next === "'") && PREFIX.test(word)) this.openString(start, word);
    else this.tokens.push({ kind: "word", text: word, start });
  }

  private readSymbol(start: number, char: string): void {
    const last = this.open.at(-1);
    const opener = OPENERS[char];
    if (last?.literal && char === ":") return this.readString(last.literal, true);
    if (opener !== undefined) {
      if (last?.text !== opener) return this.fail(start, `this "${char}" closes no "${opener}"`);
      this.open.pop();
      if (last.literal) return this.readString(last.literal, last.isInFormat === true);
    } else if (char === "(" || char === "[" || char === "{") {
      this.open.push({ text: char, start });
    } else if (char < " ") {
      return this.fail(start, "Python allows no control character here");
    }
    this.tokens.push({ kind: "symbol", text: char, start });
  }

  private openString(start: number, prefix: string): void {
    const first = start + prefix.length;
    const char = this.text.charAt(first);
    const quote = this.text.startsWith(char.repeat(3), first) ? char.repeat(3) : char;
    this.at = first + quote.length;
    const [isRaw, hasFields] = [/r/i.test(prefix), /[ft]/i.test(prefix)];
    this.readString({ start, contentStart: this.at, quote, isRaw, hasFields }, false);
  }

  /** Reads to the end of a string, or to the start of a field, whose expression is ordinary code. */
  private readString(literal: Literal, startsInFormat: boolean): void {
    const { text } = this;
    const { start, quote, hasFields } = literal;
    const from = this.at;
    let isInFormat = startsInFormat;
    for (let at = from; at < text.length; at++) {
      const char = text[at];
      if (char === "\\") {
        at = this.endOfEscape(literal, at);
      } else if (char === quote[0] && text.startsWith(quote, at)) {
        if (isInFormat) return this.fail(at, 'this string ends before the "}" of its field');
        const kind = from === literal.contentStart ? "string" : "template";
        this.tokens.push({ kind, text: text.slice(from, at), start });
        this.at = at + quote.length;
        return;
      } else if (char === "\n" && quote.length === 1 && !isInFormat) {
        break;
      } else if (char === "}" && isInFormat) {
        isInFormat = this.open.pop()?.isInFormat === true;
      } else if (char === "{" && hasFields) {
        if (text[at + 1] === "{" && !isInFormat) {
          at++;
          continue;
        }
        this.tokens.push({ kind: "template", text: text.slice(from, at), start });
        this.open.push({ text: char, start: at, literal, isInFormat });
        this.at = at + 1;
        return;
      }
    }
    this.fail(start, "this string is never closed");
  }

  /** The offset of an escape's last character. In an f-string, a backslash cannot escape a brace. */
  private endOfEscape({ hasFields, isRaw }: Literal, at: number): number {
    if (!hasFields) return at + 1;
    NAMED_CHARACTER.lastIndex = at;
    if (!isRaw && NAMED_CHARACTER.test(this.text)) return NAMED_CHARACTER.lastIndex - 1;
    return "{}".includes(this.text.charAt(at + 1)) ? at : at + 1;
  }

  private fail(offset: number, message: string): void {
    this.fault ??= { offset, message };
  }
}

/** The text of a word or a symbol. Any other token gives "", so that a string never passes for code. */
export function codeOf(token: Token | undefined): string {
  return token?.kind === "word" || token?.kind === "symbol" ? token.text : "";
}
