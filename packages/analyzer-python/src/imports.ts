import { baseName } from "@deplark/bazel";
import { type Facts, type Import, Lines, type Problem } from "@deplark/engine";
import { readAnnotations } from "./annotations.ts";
import { blockTracker, type Circumstances } from "./blocks.ts";
import { asPythonReads } from "./encoding.ts";
import { loaderReader } from "./loaders.ts";
import { isDotted, namesOfToken } from "./mentions.ts";
import { type Imported, readStatement } from "./statements.ts";
import { codeOf, type Fault, Scanner, type Token } from "./tokens.ts";

export interface PythonImport extends Import, Circumstances {
  /** A `call` is one of `import_module`. A `comment` is `include_dep`, whose specifier is a label. */
  readonly form: "statement" | "call" | "comment" | "mention";
  /** What follows `from SPECIFIER import`. Each name may be a module or a member. */
  readonly names?: readonly string[];
}

export interface PythonFacts extends Facts {
  readonly imports: readonly PythonImport[];
  /** The strings that may name a module, as that of `mock.patch("a.b.c")` does. */
  readonly dottedNames: readonly string[];
  /** The names in the `__all__` of an `__init__.py`. */
  readonly exported: readonly string[];
  /** False if the file has only comments and docstrings, as many an `__init__.py` does. */
  readonly hasCode: boolean;
  /** Whether it has `if __name__ == "__main__":`. */
  readonly isProgram: boolean;
  /** Whether it is a program that calls `pytest.main`. */
  readonly startsPytest: boolean;
  /** False if a comment says that this test does without the `conftest.py` files above it. */
  readonly usesConftest: boolean;
}

/** No module lies deeper than this, so a longer name is cut short rather than searched at length. */
export const MOST_PARTS = 64;

/** The files that Python or pytest runs without an import. */
const AMBIENT = ["conftest.py", "sitecustomize.py", "usercustomize.py"];

export function readImports(path: string, source: string): PythonFacts {
  const text = asPythonReads(source);
  const scanner = new Scanner(text);
  const lines = new Lines(text);
  const circumstancesOf = blockTracker();
  const readLoader = loaderReader(text);
  const imports: PythonImport[] = [];
  const notes: Problem[] = [];
  const faults: Fault[] = [];
  const dottedNames = new Set<string>();
  const exported = new Set<string>();
  const isPackage = baseName(path) === "__init__.py";
  let hasCode = false;
  let isProgram = false;

  function add(
    { module, names, start }: Imported,
    more: Circumstances & Pick<PythonImport, "form">,
  ): void {
    const stub = path.endsWith(".pyi") && { isTypeOnly: true };
    imports.push({ specifier: module, ...lines.position(start), names, ...more, ...stub });
  }

  for (const line of scanner.lines()) {
    const { tokens } = line;
    const around = circumstancesOf(line);
    hasCode ||= tokens.some(({ kind }) => kind !== "string");
    isProgram ||= line.indent === 0 && isMainGuard(tokens);
    const isExport = isPackage && tokens.some((token) => codeOf(token) === "__all__");
    for (const token of tokens) {
      for (const name of namesOfToken(token, tokens.length === 1)) {
        if (isDotted(name)) dottedNames.add(name);
        else if (isExport) exported.add(name);
      }
    }
    for (let index = 0; index < tokens.length; index++) {
      if (codeOf(tokens[index]) === "import") {
        const read = readStatement(tokens, index);
        if (Array.isArray(read))
          for (const each of read) add(each, { form: "statement", ...around });
        else faults.push(read);
      } else {
        const read = readLoader(tokens, index);
        if (typeof read === "string") {
          const at = lines.position(tokens[index]?.start ?? 0);
          notes.push({ severity: "note", message: read, ...at });
        } else if (read) add(read, { form: "call", ...around, isOptional: true });
      }
    }
  }

  const annotations = readAnnotations(scanner.comments);
  for (const { label, start } of annotations.deps)
    add({ module: label, start }, { form: "comment" });
  const ignored = new Set(annotations.ignored);
  const errors = [scanner.fault ?? faults[0] ?? [], annotations.faults]
    .flat()
    .map(({ offset, message }): Problem => {
      return { severity: "error", message, ...lines.position(offset) };
    });
  return {
    imports: imports.flatMap((each) => (ignored.size > 0 ? ignore(each, ignored) : each)),
    problems: [...errors, ...notes],
    isAmbient: AMBIENT.includes(baseName(path)),
    dottedNames: [...dottedNames],
    exported: [...exported],
    hasCode,
    isProgram,
    startsPytest: isProgram && /\bpytest\.(?:console_)?main\(/.test(text),
    usesConftest: annotations.usesConftest,
  };
}

function isMainGuard(tokens: readonly Token[]): boolean {
  const first = tokens.slice(0, 6).map(({ text }) => text);
  return (
    codeOf(tokens[0]) === "if" &&
    ["__name__", "__main__", "="].every((each) => first.includes(each)) &&
    !first.includes("!")
  );
}

/** Makes optional what an `ignore` comment names, and the modules below it. */
function ignore(imported: PythonImport, ignored: ReadonlySet<string>): PythonImport[] {
  const { specifier, names } = imported;
  const parts = specifier.split(".", MOST_PARTS);
  if (parts.some((_, index) => ignored.has(parts.slice(0, index + 1).join(".")))) {
    return [{ ...imported, isOptional: true }];
  }
  const each = names?.map((name) => {
    const isOptional = imported.isOptional || ignored.has(`${specifier}.${name}`);
    return { ...imported, names: [name], isOptional };
  });
  return each ?? [imported];
}
