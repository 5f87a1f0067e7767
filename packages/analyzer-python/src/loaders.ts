import { type Imported, readCall } from "./statements.ts";
import { codeOf, type Token } from "./tokens.ts";

export const COMPUTES = "the name of a module is computed";
export const DISCOVERS = "tests are discovered at run time";

/** The functions that take the name of one module. */
const BY_NAME = ["import_module", "__import__", "run_module"];
const SEARCHES = ["iter_modules", "walk_packages"];
const DISCOVERY = ["discover", "loadTestsFromName", "loadTestsFromNames"];

/**
 * Makes a reader for the tokens of one file, in their order. Where a token loads modules, the reader
 * gives the module, or else a note that says why it is unknown.
 */
export function loaderReader(
  text: string,
): (tokens: readonly Token[], index: number) => Imported | string | undefined {
  const originals = new Map<string, string>();
  const discovery = /\b(?:unittest|absltest|TestLoader)\b/.test(text) ? DISCOVERY : [];
  return (tokens, index) => {
    const codeAt = (offset: number): string => codeOf(tokens[index + offset]);
    if (tokens[index]?.kind !== "word" || codeAt(-1) === "def") return undefined;
    const isFromPytest = codeOf(tokens[0]) === "from" && codeOf(tokens[1]) === "pytest";
    const owner = codeAt(-1) === "." ? (originals.get(codeAt(-2)) ?? codeAt(-2)) : "";
    let word = (owner === "" && originals.get(codeAt(0))) || codeAt(0);
    if ((isFromPytest || owner === "pytest") && /^(?:console_)?main$/.test(word)) {
      word = "pytest.main";
      if (isFromPytest) originals.set(codeAt(0), word);
    }
    if (codeAt(1) === "as") originals.set(codeAt(2), word);
    const isCalled = codeAt(1) === "(";
    if (BY_NAME.includes(word) || SEARCHES.includes(word)) {
      if (isCalled) return (BY_NAME.includes(word) && readCall(tokens, index)) || COMPUTES;
      // A function that is passed on or assigned may be called with any name.
      return tokens.some((token) => codeOf(token) === "import") ? undefined : COMPUTES;
    }
    if (!isCalled) return undefined;
    const isSearch = word === "pytest.main" ? !namesOwnFile(tokens) : discovery.includes(word);
    return isSearch ? DISCOVERS : undefined;
  };
}

/** As `pytest.main([__file__])` does, which looks no further. */
function namesOwnFile(tokens: readonly Token[]): boolean {
  return tokens.some((token, index) => {
    return codeOf(token) === "__file__" && ["[", ","].includes(codeOf(tokens[index - 1]));
  });
}
