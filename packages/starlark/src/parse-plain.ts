import { checkArguments } from "./expressions.ts";
import { lineEnd } from "./lines.ts";
import { unquote } from "./literals.ts";
import { KEYWORDS, STRING } from "./mask.ts";
import { toLoad } from "./statements.ts";
import { SyntaxFault } from "./syntax-fault.ts";
import type {
  Argument,
  Comment,
  DictEntry,
  Expression,
  Identifier,
  StarlarkFile,
  Statement,
} from "./tree.ts";

const NAME = /[A-Za-z_]\w*/y;
/** A string that holds no escape and no line break, and so needs no unquoting. */
const SIMPLE_STRING = /"[^"\\\r\n]*"(?!")|'[^'\\\r\n]*'(?!')/y;
const ANY_STRING = new RegExp(STRING, "y");
const INTEGER = /0|[1-9]\d*/y;
const CONSTANTS = new Set(["True", "False", "None"]);

/** These limits are below those of the full parser, so only that parser has to report a breach. */
const MAX_BRACKETS = 20;
const MAX_TERMS = 30;

type Parsed = Pick<StarlarkFile, "statements" | "comments">;

/**
 * Parses the subset that nearly all BUILD files keep to: calls, docstrings and assignments over
 * names, strings, whole numbers, lists, dicts, `+` and `%`. It gives the same tree as tree-sitter,
 * many times faster. For any other text, valid or not, it gives `undefined`.
 */
export function parsePlain(text: string): Parsed | undefined {
  try {
    return new PlainParser(text).file();
  } catch (error) {
    if (error instanceof SyntaxFault) return undefined;
    throw error;
  }
}

class PlainParser {
  private readonly comments: Comment[] = [];
  private at = 0;
  private brackets = 0;

  constructor(private readonly text: string) {}

  file(): Parsed {
    const statements: Statement[] = [];
    for (this.skip(true); this.at < this.text.length; this.skip(true)) {
      if (this.at > 0 && this.text[this.at - 1] !== "\n") this.giveUp();
      statements.push(this.statement());
    }
    return { statements, comments: this.comments };
  }

  private statement(): Statement {
    const expression = this.sum();
    const { start, end } = expression;
    if (expression.kind === "call") {
      const { callee } = expression;
      if (callee.kind === "identifier" && callee.name === "load") return toLoad(expression);
      return { kind: "expression", start, end, expression };
    }
    if (expression.kind === "string") return { kind: "expression", start, end, expression };
    const target = this.variable(expression);
    this.expect("=");
    const value = this.sum();
    return { kind: "assignment", start, end: value.end, target, operator: undefined, value };
  }

  private sum(): Expression {
    let left = this.formatting();
    for (let terms = 1; this.accept("+"); terms++) {
      if (terms > MAX_TERMS) this.giveUp();
      const right = this.formatting();
      left = { kind: "binary", start: left.start, end: right.end, operator: "+", left, right };
    }
    return left;
  }

  private formatting(): Expression {
    const left = this.term();
    if (!this.accept("%")) return left;
    const right = this.term();
    return { kind: "binary", start: left.start, end: right.end, operator: "%", left, right };
  }

  private term(): Expression {
    this.skip();
    const start = this.at;
    const first = this.text.charAt(start);
    if (first === '"' || first === "'") return this.string();
    if (first === "[") {
      const items = this.sequence("]", this.sum);
      return { kind: "list", start, end: this.at, items };
    }
    if (first === "{") {
      const entries = this.sequence("}", this.entry);
      return { kind: "dict", start, end: this.at, entries };
    }
    if (first >= "0" && first <= "9") {
      const end = this.match(INTEGER);
      return { kind: "int", start, end, value: BigInt(this.text.slice(start, end)) };
    }
    return this.reference();
  }

  private string(): Expression {
    const { text, at: start } = this;
    SIMPLE_STRING.lastIndex = start;
    if (SIMPLE_STRING.test(text)) {
      const end = (this.at = SIMPLE_STRING.lastIndex);
      return { kind: "string", start, end, value: text.slice(start + 1, end - 1) };
    }
    const end = this.match(ANY_STRING);
    return { kind: "string", start, end, value: unquote(text.slice(start, end), start) };
  }

  /** Parses `name` or `name.field`, and a call of it if one follows. */
  private reference(): Expression {
    let callee: Expression = this.identifier();
    const { start } = callee;
    if (this.text[this.at] === ".") {
      this.at++;
      const name = this.variable(this.identifier());
      callee = { kind: "dot", start, end: name.end, object: callee, name };
    }
    if (this.text[this.at] !== "(") return callee;
    const open = this.at;
    const args = this.sequence(")", this.argument);
    checkArguments(callee, args);
    return { kind: "call", start, end: this.at, callee, open, arguments: args };
  }

  private argument(): Argument {
    const first = this.sum();
    const { start, end } = first;
    if (!this.accept("=")) return { kind: "positional", start, end, value: first };
    const value = this.sum();
    return { kind: "keyword", start, end: value.end, name: this.variable(first), value };
  }

  private entry(): DictEntry {
    const key = this.sum();
    this.expect(":");
    const value = this.sum();
    return { kind: "entry", start: key.start, end: value.end, key, value };
  }

  /** Parses the items from the next opening bracket to its closing bracket. */
  private sequence<Item>(closer: string, item: (this: this) => Item): Item[] {
    if (++this.brackets > MAX_BRACKETS) this.giveUp();
    this.at++;
    const items: Item[] = [];
    while (!this.accept(closer)) {
      items.push(item.call(this));
      if (this.accept(",")) continue;
      this.expect(closer);
      break;
    }
    this.brackets--;
    return items;
  }

  private identifier(): Identifier {
    const start = this.at;
    const end = this.match(NAME);
    const name = this.text.slice(start, end);
    return name === "cast" || KEYWORDS.has(name)
      ? this.giveUp()
      : { kind: "identifier", start, end, name };
  }

  private variable(node: Expression): Identifier {
    return node.kind === "identifier" && !CONSTANTS.has(node.name) ? node : this.giveUp();
  }

  /** Moves to the end of a token, and gives that offset. */
  private match(token: RegExp): number {
    token.lastIndex = this.at;
    if (!token.test(this.text)) this.giveUp();
    return (this.at = token.lastIndex);
  }

  private accept(sign: string): boolean {
    this.skip();
    const isNext = this.text[this.at] === sign;
    if (isNext) this.at++;
    return isNext;
  }

  private expect(sign: string): void {
    if (!this.accept(sign)) this.giveUp();
  }

  /** Moves past spaces and comments. */
  private skip(crossesLines = this.brackets > 0): void {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const character = text[this.at];
      if (character === " " || character === "\t") continue;
      if (character === "#") this.comment();
      else if (!crossesLines) return;
      else if (character !== "\n" && (character !== "\r" || text[this.at + 1] !== "\n")) return;
    }
  }

  /** Stops on the comment's last character. */
  private comment(): void {
    const { text, at: start } = this;
    const stop = lineEnd(text, start);
    const end = text[stop - 1] === "\r" ? stop - 1 : stop;
    this.comments.push({ start, end, text: text.slice(start, end) });
    this.at = stop - 1;
  }

  private giveUp(): never {
    throw new SyntaxFault(this.at, "this is not plain");
  }
}
