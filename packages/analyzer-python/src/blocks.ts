import { codeOf, type LogicalLine, type Token } from "./tokens.ts";

/** What the blocks around an import say about when it runs. */
export interface Circumstances {
  /** The program survives without it, as in `try`, or needs it only on some systems. */
  readonly isOptional?: boolean;
  /** Only a type checker reads it. */
  readonly isTypeOnly?: boolean;
  /** It runs only when a function is called, which is how programs break a cycle of imports. */
  readonly isDeferred?: boolean;
}

interface Block {
  readonly indent: number;
  readonly inside: Circumstances;
  /** What holds in the `elif`, `else` and `except` blocks that follow this one. */
  readonly otherwise: Circumstances;
}

const TYPE_CHECKING = /^(not )?(?:\w+ \. )*(?:TYPE_CHECKING|MYPY)( and\b.*)?$/;
const SYSTEM = /\b(?:sys \. (?:version_info|platform)|os \. name|platform \. system|PY[23])\b/;

/** Follows the indentation of a file. The result takes each line in turn, and says what holds there. */
export function blockTracker(): (line: LogicalLine) => Circumstances {
  const open: Block[] = [];
  return ({ indent, tokens }) => {
    let previous: Block | undefined;
    while ((open.at(-1)?.indent ?? -1) >= indent) previous = open.pop();
    const outer = open.at(-1)?.inside ?? {};
    const block = blockOf(tokens, outer, previous?.otherwise ?? outer);
    if (block) open.push({ indent, ...block });
    return block?.inside ?? outer;
  };
}

function blockOf(
  tokens: readonly Token[],
  outer: Circumstances,
  continued: Circumstances,
): Omit<Block, "indent"> | undefined {
  const plain = (inside: Circumstances) => ({ inside, otherwise: inside });
  switch (codeOf(tokens[codeOf(tokens[0]) === "async" ? 1 : 0])) {
    case "def":
      return plain({ ...outer, isDeferred: true });
    case "try":
      return plain({ ...outer, isOptional: true });
    case "except":
    case "else":
      return plain(continued);
    case "if":
      return branchOf(headerOf(tokens), outer);
    case "elif":
      return branchOf(headerOf(tokens), continued);
    case "with":
      return /\bsuppress \(/.test(headerOf(tokens))
        ? plain({ ...outer, isOptional: true })
        : undefined;
    default:
      return undefined;
  }
}

function branchOf(condition: string, outer: Circumstances): Omit<Block, "indent"> {
  const [isAboutTypes, not, and] = TYPE_CHECKING.exec(condition.replace(/\( | \)/g, "")) ?? [];
  const types = { ...outer, isTypeOnly: true };
  if (isAboutTypes && !not && !condition.includes(" or "))
    return { inside: types, otherwise: outer };
  if (not && !and) return { inside: outer, otherwise: types };
  const inside = SYSTEM.test(condition) ? { ...outer, isOptional: true } : outer;
  return { inside, otherwise: inside };
}

/** The code between a line's first word and its first colon, with a space between the tokens. */
function headerOf(tokens: readonly Token[]): string {
  const code = tokens.map(codeOf);
  return code.slice(1, code.indexOf(":")).join(" ");
}
