import { type Facts, type Import, Lines, type Problem } from "@deplark/engine";
import { isCode } from "./files.ts";
import { DIRECTIVE, mask } from "./mask.ts";

export interface Include extends Import {
  /** Whether it is written `<name>`, and so is not looked for beside the file. */
  readonly isAngled: boolean;
}

export interface CcFacts extends Facts {
  readonly imports: readonly Include[];
}

/** An `#if` with its branches. */
interface Block {
  readonly start: number;
  end: number;
  readonly outer: Block | undefined;
  /** The macro that the block tests for absence, for as long as it has one branch. */
  absent: string | undefined;
  definesAbsent: boolean;
}

const HEADER_NAME = /^(?:"([^"]+)"|<([^>]+)>)/;
const ABSENCE = /^!\s*defined\b[\s(]*(\w+)[\s)]*$/;
const HAS_INCLUDE = /\b__has_include(?:_next)?\s*\(\s*(?=["<])/g;
const MODULE_IMPORT = /^[ \t]*(?:export[ \t]+)?import[ \t]+(?!std\b)[\w:<"]/m;

/** No path is longer, and the limit keeps a line of unclosed names from taking quadratic time. */
const LONGEST_NAME = 4096;

export function readIncludes(_path: string, source: string): CcFacts {
  const { text, code, unclosed, originOf } = mask(source);
  const lines = new Lines(source);
  const found: { include: Include; block: Block | undefined }[] = [];
  const problems: Problem[] = [];
  let block: Block | undefined;

  function report(severity: Problem["severity"], message: string, offset: number): void {
    problems.push({ severity, message, ...lines.position(originOf(offset)) });
  }

  function addInclude(offset: number, lineEnd: number, isOptional: boolean): boolean {
    const rest = text.slice(offset, Math.min(lineEnd, offset + LONGEST_NAME));
    const [, quoted, angled] = HEADER_NAME.exec(rest) ?? [];
    const specifier = quoted ?? angled;
    if (specifier === undefined) return false;
    const { line, column } = lines.position(originOf(offset));
    const include = { specifier, line, column, isAngled: quoted === undefined };
    found.push({ include: isOptional ? { ...include, isOptional } : include, block });
    return true;
  }

  for (const { 0: line, 1: name = "", 2: rest = "", index } of code.matchAll(DIRECTIVE)) {
    const end = index + line.length;
    const offset = end - rest.length;
    if (/^(?:include|include_next|import)$/.test(name)) {
      if (addInclude(offset, end, name === "include_next")) continue;
      if (/^\w/.test(rest)) report("note", "a macro gives the name of this include", offset);
      // The compiler does not look at the lines of a branch that it skips.
      else report(block ? "note" : "error", `#${name} expects "FILE" or <FILE>`, offset);
    } else if (/^if(?:n?def)?$/.test(name)) {
      const absent = (name === "ifndef" ? /^(\w+)/ : ABSENCE).exec(rest)?.[1];
      block = { start: index, end, outer: block, absent, definesAbsent: false };
    } else if (/^(?:else|elif(?:n?def)?|endif)$/.test(name)) {
      if (!block) report("error", `#${name} has no #if`, index);
      else if (name !== "endif") block.absent = undefined;
      else [block.end, block] = [end, block.outer];
    } else if (name === "define") {
      const [head = "", macro] = /^(\w+)\s*/.exec(rest) ?? [];
      if (block) block.definesAbsent ||= macro === block.absent;
      // The header of another library may include the file that this macro names.
      const value = text.slice(offset + head.length, offset + rest.trimEnd().length);
      if (isCode(value.slice(0, -1))) addInclude(offset + head.length, end, true);
    }
    if (!rest.includes("__has_include")) continue;
    for (const test of rest.matchAll(HAS_INCLUDE)) {
      addInclude(offset + test.index + test[0].length, end, true);
    }
  }
  if (unclosed) report("error", `this ${unclosed.what} is never closed`, unclosed.offset);
  else if (block) report("error", "this #if has no #endif", block.start);
  const moduleImport = code.includes("import") ? code.search(MODULE_IMPORT) : -1;
  if (moduleImport >= 0) report("note", "deplark does not follow C++ modules", moduleImport);

  const isGuard = guardTester(code);
  const imports = found.map(({ include, block: around }) => {
    return !around || isGuard(around) ? include : { ...include, isOptional: true };
  });
  return problems.length > 0 ? { imports, problems } : { imports };
}

/** An include guard is an `#ifndef X` that defines `X`, has no `#else`, and holds all the code. */
function guardTester(code: string): (block: Block) => boolean {
  const plain = code.replace(DIRECTIVE, (line) => " ".repeat(line.length));
  const [first, last] = [plain.search(/\S/), plain.trimEnd().length];
  return ({ start, end, outer, absent, definesAbsent }) =>
    !outer &&
    absent !== undefined &&
    definesAbsent &&
    (first < 0 || (start < first && last <= end));
}
