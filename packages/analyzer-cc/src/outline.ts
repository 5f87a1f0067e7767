import { DIRECTIVE, mask } from "./mask.ts";

/**
 * What a file offers the linker and expects of it. Names have no namespace, and C++ is not parsed,
 * so an outline is good only as a reason to keep a dep.
 */
export interface Outline {
  /** The functions and variables that it declares without defining them. */
  readonly declared: string[];
  /** The functions and variables that it defines for other files, and the classes of its methods. */
  readonly defined: string[];
  /** The classes that it declares as `class Widget;`. */
  readonly forwardTypes: string[];
  readonly types: string[];
  hasMain: boolean;
  /** Whether it seems to register something before `main` starts. */
  registers: boolean;
  /** Whether it replaces an allocator, which every program uses without declaring it. */
  allocates: boolean;
  /** Whether its braces do not pair up, so that any part of the outline may be missing. */
  readonly isUnclear: boolean;
}

const ENTRY_POINT = /^(?:w?main|_tmain|w?WinMain|LLVMFuzzerTestOneInput)$/;
const MAIN_MACRO =
  /^[ \t]*(?:[A-Z_]+_MAIN[ \t]*\(|#[ \t]*define[ \t]+[A-Z_]+_(?:MAIN|TEST_MODULE)\b)/m;
const REGISTRATION = /REGISTER|Registr(?:ar|ation)\b|Registerer\b|=\s*(?:\w+::)*Register/;
const CONSTRUCTOR = /__attribute__\s*\(\(\s*_*constructor/;
const MACRO = /^(?:[A-Z][A-Z\d]*_[A-Z\d_]*|(?:DECLARE|DEFINE)_\w+)$/;
const NO_NAME = /^(?:decltype|noexcept|throw|alignas|requires|final|const|asm|__\w+)$/;
const NO_SYMBOL = /^(?:using|typedef|static_assert|namespace)$/;
const ALLOCATOR = /^(?:operator (?:new|delete).*|[mc]alloc|realloc|free)$/;
const TOKEN = /operator\s*(?:(?:new|delete)\b(?:\s*\[\])?|\(\)|[^\w\s(]+)|\w+|::|->|[()<>[\]=:,]/g;
/** The `(*hook)(` of a pointer to a function or to an array. */
const POINTER = /\([\w\s:]*[*&]+\s*(?:const\s+)?([\w:]+)\s*(?:\[\w*\]\s*)?\)\s*[([]/g;
const CONSTANT = /^const(?:expr|init)$/;
const TYPE = /^(?:class|struct|union|enum)$/;

export function readOutline(source: string): Outline {
  const masked = mask(source).code;
  const code = masked.replace(DIRECTIVE, "");
  const outline: Outline = {
    declared: [],
    defined: [],
    forwardTypes: [],
    types: [],
    hasMain: MAIN_MACRO.test(masked),
    registers: CONSTRUCTOR.test(code),
    allocates: false,
    isUnclear: code.split("{").length !== code.split("}").length,
  };

  // For each open namespace, whether it or one around it has no name.
  const scopes: boolean[] = [];
  const boundary = /[{};]/g;
  let start = 0;
  for (let match = boundary.exec(code); match; match = boundary.exec(code)) {
    const head = code.slice(start, match.index).trim();
    const isLocal = scopes.at(-1) ?? false;
    if (match[0] === "}") {
      scopes.pop();
    } else if (match[0] === "{" && (/\bnamespace\b/.test(head) || head.endsWith('"'))) {
      scopes.push(isLocal || /\bnamespace$/.test(head));
    } else {
      addStatement(outline, head, match[0] === "{", isLocal);
      if (match[0] === "{") boundary.lastIndex = skipBody(outline, code, boundary.lastIndex);
    }
    start = boundary.lastIndex;
  }
  return outline;
}

/** A brace in the first column always ends the body, since branches of `#if` may unbalance braces. */
function skipBody(outline: Outline, code: string, start: number): number {
  const parts = /[{}]|\bextern\b[^;{}]*/g;
  parts.lastIndex = start;
  let depth = 1;
  for (let match = parts.exec(code); match; match = parts.exec(code)) {
    if (match[0] === "{") depth++;
    else if (match[0] !== "}") addStatement(outline, match[0], false, true);
    else if (--depth === 0 || code[match.index - 1] === "\n") return parts.lastIndex;
  }
  return code.length;
}

function addStatement(outline: Outline, head: string, hasBody: boolean, isLocal: boolean): void {
  const { words, functions, variables, macros, hasValue, isComputed } = readHead(head);
  const define = (names: readonly string[]): void => {
    if (!isLocal && !words.includes("static")) for (const name of names) outline.defined.push(name);
  };
  const declare = (names: readonly string[]): void => {
    for (const name of names) outline.declared.push(name);
  };

  // `ABSL_DECLARE_FLAG(int, port)` declares what `ABSL_FLAG(int, port, 80, "")` defines.
  for (const [macro = "", ...names] of macros) {
    if (macro.includes("DECLARE")) declare(names.slice(-1));
    else if (words.length === 0) define(names);
  }
  if (words.some((word) => NO_SYMBOL.test(word))) return;
  // Nothing tells what a macro such as `TEST(A, B)` writes, or what a call in an initial value does.
  const isMacroCall =
    macros.length + functions.length > 0 &&
    words.every((word) => /^[A-Z][A-Z\d_]+$/.test(word)) &&
    !head.includes("DECLARE");
  outline.registers ||= isMacroCall || (isComputed && !words.some((word) => CONSTANT.test(word)));
  const isType = words.some((word) => TYPE.test(word)) && functions.length === 0 && !hasValue;
  const isExtern = words.includes("extern");
  if (isType && !isExtern && (hasBody || TYPE.test(words.at(-2) ?? ""))) {
    if (!isLocal) outline[hasBody ? "types" : "forwardTypes"].push(...variables.slice(0, 1));
  } else if (functions.length > 0 && hasBody) {
    define(functions);
    outline.allocates ||= functions.every((name) => ALLOCATOR.test(name));
    outline.hasMain ||= functions.some((name) => ENTRY_POINT.test(name));
  } else {
    const names =
      functions.length > 0 ? [...functions, ...variables.slice(functions.length)] : variables;
    // `Pool pool(8);` looks like a function, but its argument is a literal.
    const isPrototype = functions.length > 0 && !/\(\s*["\d]/.test(head);
    if (isPrototype || (isExtern && !hasValue && !hasBody)) declare(names);
    else define(names);
    outline.registers ||= !isPrototype && REGISTRATION.test(head);
  }
}

interface Head {
  /** The words outside all brackets, up to an initial value or a list of bases. */
  readonly words: string[];
  /** The word before the first parenthesis, and its class if it is a method. */
  readonly functions: string[];
  /** The last word before each comma, and before the end. */
  readonly variables: string[];
  /** Each call of a macro, as its name followed by the words of its arguments. */
  readonly macros: string[][];
  hasValue: boolean;
  /** Whether the initial value of a variable has a call or a lambda in it. */
  isComputed: boolean;
}

function readHead(text: string): Head {
  const head: Head = {
    words: [],
    functions: [],
    variables: [],
    macros: [],
    hasValue: false,
    isComputed: false,
  };
  const found = text.replace(POINTER, " $1[").match(TOKEN) ?? [];
  const tokens = text.includes("operator")
    ? found.map((token) => token.replace(/^operator(?:\s+|\b(?=.))/, "operator "))
    : found;
  let [depth, angles] = [0, 0];
  let macro: string[] | undefined;
  let last: string[] = [];
  let isInValue = false;

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] ?? "";
    const isCalled = tokens[index + 1] === "(";
    head.isComputed ||= isInValue && (isCalled || (token === "[" && tokens[index - 1] === "="));
    if (token === "(" || token === "[") depth++;
    else if (token === ")" || token === "]") depth--;
    else if (depth > 0) macro?.push(...(token.match(/^[a-z_]\w*/i) ?? []));
    else if (isInValue && token !== ",") continue;
    else if (token === "<" || token === ">") angles += token === "<" ? 1 : -1;
    else if (angles > 0 || token === "::" || token === "->") continue;
    else if (token === "=" || token === ":") {
      head.hasValue ||= token === "=";
      if (token === ":") break;
      [isInValue, macro] = [true, undefined];
    } else if (token === ",") {
      head.variables.push(...last);
      [isInValue, last] = [false, []];
    } else if (isCalled && MACRO.test(token)) head.macros.push((macro = [token]));
    else {
      macro = undefined;
      if (NO_NAME.test(token)) continue;
      const owner = tokens[index - 1] === "::" ? head.words.slice(-1) : [];
      head.words.push(token);
      last = [token, ...owner];
      if (isCalled && head.functions.length === 0) head.functions.push(...last);
    }
  }
  head.variables.push(...last);
  return head;
}
