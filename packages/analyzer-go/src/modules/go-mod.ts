import { type Diagnostic, errorAt } from "@deplark/bazel";
import { CARRIAGE_RETURNS, hasOnlyCarriageReturns } from "../line-ends.ts";
import { stringValue } from "../tokens.ts";

/** What a `go.mod` or a `go.work` says about where packages come from. */
export interface GoMod {
  readonly module: string | undefined;
  readonly requires: readonly string[];
  /** The modules that are replaced by a directory, each with its path from the file. */
  readonly localReplaces: readonly (readonly [module: string, directory: string])[];
  /** The directories of a `go.work`. */
  readonly uses: readonly string[];
  /** The first fault. The lines around it are still read. */
  readonly error: Diagnostic | undefined;
}

const TOKEN = /\/\/.*|"(?:[^"\\]|\\.)*"?|`[^`]*`?|[()]|=>|(?:(?!\/\/|=>)[^\s()"`])+/g;
const MODULE_PATH = /^[\w~][\w.~+/-]*$/;

export function parseGoMod(file: string, text: string): GoMod {
  const requires: string[] = [];
  const localReplaces: [string, string][] = [];
  const uses: string[] = [];
  let module: string | undefined;
  let error: Diagnostic | undefined;
  let block: { verb: string; line: number } | undefined;

  function fail(line: number, message: string): void {
    const advice =
      "No deps were removed from the Go rules that rely on it. Fix the file and run again.";
    error ??= errorAt({ file, line, column: 1 }, "syntax", message, advice);
  }

  /** Records one directive, or says what is wrong with it. */
  function record([verb = "", ...words]: readonly string[]): string | undefined {
    const [path = ""] = words;
    if (verb === "module") {
      if (words.length !== 1 || !MODULE_PATH.test(path)) return "expected: module PATH";
      module = path;
    } else if (verb === "require") {
      if (words.length !== 2 || !MODULE_PATH.test(path)) return "expected: require PATH VERSION";
      requires.push(path);
    } else if (verb === "replace") {
      const arrow = words.indexOf("=>");
      const [target, version] = words.slice(arrow + 1);
      if (![1, 2].includes(arrow) || !target)
        return "expected: replace PATH [VERSION] => PATH [VERSION]";
      if (version === undefined) localReplaces.push([path, target]);
    } else if (verb === "use") {
      if (words.length !== 1) return "expected: use DIRECTORY";
      uses.push(path);
    } else if (!/^[a-z]+$/.test(verb)) {
      return `expected a directive, but found ${JSON.stringify(verb.slice(0, 40))}`;
    }
    return undefined;
  }

  if (hasOnlyCarriageReturns(text)) fail(1, CARRIAGE_RETURNS);
  for (const [index, content] of text.split("\n").entries()) {
    const line = index + 1;
    const tokens = (content.match(TOKEN) ?? []).filter((token) => !token.startsWith("//"));
    const [first, second, third] = tokens;
    if (first === undefined || (second === "(" && third === ")")) continue;
    if (tokens.some((token) => /^["`]/.test(token) && !/^(.).*\1$/.test(token))) {
      fail(line, "this string does not end");
    } else if (block && first === ")") {
      block = undefined;
    } else if (!block && second === "(" && third === undefined) {
      block = { verb: first, line };
    } else {
      const words = tokens.map((token) => (/^["`]/.test(token) ? stringValue(token) : token));
      const fault = record(block ? [block.verb, ...words] : words);
      if (fault !== undefined) fail(line, fault);
    }
  }
  if (block) fail(block.line, `this ${block.verb} block does not end`);
  return { module, requires, localReplaces, uses, error };
}
