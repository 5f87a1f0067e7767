import { isClassName, topLevelName } from "./names.ts";
import { dottedName, isWord } from "./tokens.ts";

/** What the declarations of a file define and use. A number is the index of a token. */
export interface Outline {
  readonly classes: string[];
  /** The nested types that a subclass may inherit. */
  readonly members: Set<string>;
  /** What any type of the file extends or implements, as written. */
  readonly supertypes: Set<string>;
  /** The names that may be classes and that no declaration in the file hides, with their uses. */
  readonly simpleNames: Map<string, number[]>;
  /** Names such as `a.b.C`, each with its first use. */
  readonly qualifiedNames: Map<string, number>;
  /** The constants that are named as classes are. */
  readonly constants: Set<string>;
  readonly annotations: Set<string>;
  isAbstract: boolean;
  /** The first bracket that has no partner. */
  stray: number | undefined;
}

/** What lies between two brackets, or the whole file. */
interface Frame {
  readonly start: number;
  /** The type names that are declared in it, each with the token at which its scope starts. */
  readonly declared: [name: string, from: number][];
  /** The type parameters of the declaration that is being read. Their scope ends with it. */
  parameters: [name: string, from: number][];
  /** The keyword of the type whose header is being read. */
  header?: string | undefined;
  /** How many angle brackets of a list of type parameters are open. */
  angles: number;
  /** The modifiers of the declaration that is being read. */
  modifier?: "private" | "abstract" | undefined;
  /** The class of the latest `new`, which a body after the arguments would extend. */
  created?: string | undefined;
  readonly isTypeBody: boolean;
  hasEnumConstants: boolean;
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}" };

/** The tokens after which `<` starts the type parameters of a method. */
const BEFORE_METHOD =
  /^(?:[{};]|public|protected|private|static|final|abstract|default|synchronized|native|strictfp)$/;

/**
 * Reads the tokens of a file in one pass. Java's grammar is not needed in full: the
 * brackets give the scopes, and the neighbours of a name tell whether it may be a class.
 */
export function readOutline(texts: readonly string[]): Outline {
  const outline: Outline = {
    classes: [],
    members: new Set(),
    supertypes: new Set(),
    simpleNames: new Map(),
    qualifiedNames: new Map(),
    constants: new Set(),
    annotations: new Set(),
    isAbstract: false,
    stray: undefined,
  };
  const outer: Frame[] = [];
  let frame = frameAt(-1, undefined, []);

  /** A type may be used before it is declared, so uses are struck out when its scope ends. */
  function hide(declared: Frame["declared"]): void {
    for (const [name, start] of declared) {
      const uses = outline.simpleNames.get(name) ?? [];
      while ((uses.at(-1) ?? -Infinity) >= start) uses.pop();
    }
  }

  function endDeclaration(): void {
    frame.parameters = [];
    frame.header = frame.modifier = undefined;
    frame.angles = 0;
  }

  function open(index: number): void {
    const isBlock = texts[index] === "{";
    const inner = frameAt(
      index,
      isBlock ? frame.header : undefined,
      isBlock ? frame.parameters : [],
    );
    if (isBlock) endDeclaration();
    outer.push(frame);
    frame = inner;
  }

  function close(index: number): void {
    const parent = CLOSERS[texts[frame.start] ?? ""] === texts[index] ? outer.pop() : undefined;
    if (!parent) {
      outline.stray ??= index;
      return;
    }
    hide(frame.declared);
    frame = parent;
    if (frame.created && texts[index + 1] === "{") outline.supertypes.add(frame.created);
    frame.created = undefined;
  }

  function declare(name: string, keyword: string, index: number): void {
    const isTopLevel = outer.length === 0;
    // A class in a method is in scope only from its declaration on.
    frame.declared.push([name, isTopLevel || frame.isTypeBody ? frame.start : index]);
    frame.header = keyword;
    if (isTopLevel && outline.classes.length === 0) {
      outline.isAbstract = keyword === "interface" || frame.modifier === "abstract";
    }
    if (isTopLevel) outline.classes.push(name);
    else if (frame.isTypeBody && frame.modifier !== "private") outline.members.add(name);
  }

  function use(index: number, before: string): void {
    const { words } = dottedName(texts, index);
    const head = words[0] ?? "";
    if (before === "new") frame.created = words.join(".");
    if (before === "@") outline.annotations.add(words.at(-1) ?? "");
    if (frame.header && /^(?:extends|implements|,)$/.test(before) && frame.angles === 0) {
      outline.supertypes.add(words.join("."));
    }
    if (isClassName(head)) {
      const uses = outline.simpleNames.get(head);
      if (uses) uses.push(index);
      else outline.simpleNames.set(head, [index]);
    } else if (head !== "this" && head !== "super" && words.some(isClassName)) {
      const name = topLevelName(words);
      if (!outline.qualifiedNames.has(name)) outline.qualifiedNames.set(name, index);
    }
  }

  const isAssigned = (index: number): boolean =>
    texts[index + 1] === "=" && texts[index + 2] !== "=";

  function readWord(word: string, index: number): void {
    const before = texts[index - 1] ?? "";
    const after = texts[index + 1] ?? "";
    if (before === "." || before === "::") return;
    if (word === "private" || word === "abstract") frame.modifier ??= word;
    else if (declaresType(before, texts[index - 2], after)) declare(word, before, index);
    else if (frame.angles === 1 && (before === "<" || before === ",")) {
      frame.parameters.push([word, index]);
    } else if (!isClassName(word)) {
      if (after === ".") use(index, before);
    } else if (
      isAssigned(index) ||
      (frame.hasEnumConstants && (before === "{" || before === ","))
    ) {
      outline.constants.add(word);
    } else if (!isCaseLabel(before, after)) use(index, before);
  }

  function startsParameters(index: number): boolean {
    const before = texts[index - 1] ?? "";
    if (frame.header) return texts[index - 2] === frame.header;
    return frame.isTypeBody && BEFORE_METHOD.test(before);
  }

  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    if (text === "(" || text === "{") open(index);
    else if (text === ")" || text === "}") close(index);
    else if (text === "<" && (frame.angles > 0 || startsParameters(index))) frame.angles++;
    else if (text === ">" && frame.angles > 0) frame.angles--;
    else if (text === ";") {
      hide(frame.parameters);
      endDeclaration();
      frame.hasEnumConstants = false;
    } else if (isWord(text)) readWord(text, index);
  }
  if (outer.length > 0) outline.stray ??= frame.start;
  hide((outer[0] ?? frame).declared);
  return outline;
}

function frameAt(start: number, keyword: string | undefined, declared: Frame["declared"]): Frame {
  return {
    start,
    declared,
    parameters: [],
    angles: 0,
    isTypeBody: keyword !== undefined,
    hasEnumConstants: keyword === "enum",
  };
}

/** Whether a word is the name in a declaration. `record` may be a variable too. */
function declaresType(before: string, beforeThat: string | undefined, after: string): boolean {
  if (before === "record") return beforeThat !== "." && (after === "<" || after === "(");
  return (before === "class" && beforeThat !== ".") || before === "interface" || before === "enum";
}

/** `case RSA:` names a constant, and `case Rsa key:` a class. */
function isCaseLabel(before: string, after: string): boolean {
  return before === "case" && /^(?:[:,]|->)$/.test(after);
}
