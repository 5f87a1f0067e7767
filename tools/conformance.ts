// Runs the interpreter on the shared test suite of bazelbuild/starlark. docs/accuracy.md says how.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { EvaluationError, executeFile, fail, Thread } from "@deplark/interpreter";
import { parse } from "@deplark/starlark";

const ASSERTIONS = `
def assert_eq(got, want):
    assert_(got == want, "got %r, want %r" % (got, want))
def assert_ne(got, other):
    assert_(got != other, "both are %r" % (got,))
def assert_(holds, message = "false"):
    holds or fail("assertion failed:", message)
`;

/** The error that the program ends with, if any. */
function errorOf(program: string): string | undefined {
  const parsed = parse("chunk.star", ASSERTIONS + program);
  if (!parsed.ok) return parsed.message;
  try {
    executeFile(
      parsed.file,
      new Thread({ predeclared: () => undefined, load: () => fail("load") }),
    );
    return undefined;
  } catch (error) {
    if (error instanceof EvaluationError) return error.message;
    throw error;
  }
}

/** A mark that names an implementation counts only for Java's, which is Bazel's. */
function faultOf(chunk: string): string | undefined {
  const error = errorOf(chunk);
  const mustFail = /###(?! *(go|rust):)/.test(chunk);
  if (!mustFail || error?.includes("assertion failed")) return error;
  return error === undefined ? "no error" : undefined;
}

const [directory = "."] = process.argv.slice(2);
const paths = readdirSync(directory, { recursive: true, encoding: "utf8" });
const results = paths
  .filter((path) => path.endsWith(".star"))
  .sort()
  .flatMap((path) => {
    const chunks = readFileSync(join(directory, path), "utf8").split(/^---\s*$/m);
    return chunks.map((chunk, index) => ({ name: `${path} #${index + 1}`, fault: faultOf(chunk) }));
  });
const failed = results.filter(({ fault }) => fault !== undefined);
for (const { name, fault } of failed) console.log(`${name}: ${fault}`);
console.log(`${results.length - failed.length} of ${results.length} chunks pass`);
