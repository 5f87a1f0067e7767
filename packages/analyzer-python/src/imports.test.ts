import { expect, test } from "vitest";
import { readImports } from "./imports.ts";
import { readMentions } from "./mentions.ts";

/** Each import as its specifier, with `?` if optional, `T` if only for types and `D` if deferred. */
function summary(text: string, path = "a.py"): string {
  const { imports, problems } = readImports(path, text);
  expect(problems).toEqual([]);
  return imports
    .map(({ specifier, isOptional, isTypeOnly, isDeferred }) =>
      [specifier, isOptional && "?", isTypeOnly && "T", isDeferred && "D"].filter(Boolean).join(""),
    )
    .join(" ");
}

test.each([
  [
    "try:\n  import a\nexcept E:\n  import b\nelse:\n  import c\nfinally:\n  import d\nimport e",
    "a? b? c? d e",
  ],
  ["with contextlib.suppress(ImportError): import a\nwith b: import c", "a? c"],
  [
    "if sys.version_info[:2] < (3, 11):\n  import a\nelse:\n  import b\nif x:\n  import c",
    "a? b? c",
  ],
  ["if TYPE_CHECKING:\n  import a\n\n# note\n  import b\nelse:\n  import c", "aT bT c"],
  ["if x: pass\nelif (t.TYPE_CHECKING and y): import a\nif TYPE_CHECKING or y: import b", "aT b"],
  ["if not typing.TYPE_CHECKING:\n  import a\nelse:\n  import b", "a bT"],
  ["class A:\n  import a\n  async def f(\nx):\n    import b\n  import c", "a bD c"],
  ["try: pass\nexcept E: pass\nfor x in y: pass\nelse: import a", "a"],
  ['import_module("a.b")\n__import__(name="c")\ndef import_module(x): pass', "a.b? c?"],
  ['m.import_module(".a", __package__)\nimport_module(".b", package="c")', ".a? c.b?"],
  ["# gazelle:ignore a,b.c\nimport a.x, ab\nfrom b import c, d", "a.x? ab b? b"],
  ["# gazelle:include_dep //a:b, :c  # why", "//a:b :c"],
])("%j", (text, expected) => expect(summary(text)).toBe(expected));

test("every import of a stub is only for types", () => {
  expect(summary("import a", "a.pyi")).toBe("aT");
});

test.each([
  'f"{d["import no"]} {f"{f"{1}"}"}"',
  'f"{\n  x  # import no "\n}"',
  `t"{'\\n'.join(x):{"<"}{width}}"`,
  "type A[T: (int, str) = int] = list[T]",
])("the syntax of Python 3.12 to 3.14 is read: %j", (line) => {
  expect(summary(`${line}\nimport a\n`)).toBe("a");
});

test.each([
  ['import a\nx = "b\n', "error 2:5 this string is never closed"],
  ["x = '''\nimport a", "error 1:5 this string is never closed"],
  ["f(\nimport a\n", 'error 1:2 this "(" is never closed'],
  ["x = [1)", 'error 1:7 this ")" closes no "("'],
  ['f"{a:>"', 'error 1:7 this string ends before the "}" of its field'],
  ["x = 1 \\ y", "error 1:7 a backslash must end its line"],
  ["\0", "error 1:1 Python allows no control character here"],
  ["import\u00a0a", "error 1:7 Python takes no space but the plain one, and this is another"],
  ["import a.", "error 1:9 expected the name of a module in this import"],
  ["from import a", "error 1:6 expected the name of a module in this import"],
  ["from a import", "error 1:8 expected a name in this import"],
  ["import a b", "error 1:10 expected the end of the line in this import"],
  ["# gazelle:include_dep", "error 1:1 the comment include_dep needs a value"],
  ["# gazelle:include_dep //a:b:c", "error 1:1 //a:b:c is not a label"],
  ['x = import_module("a." + b)', "note 1:5 the name of a module is computed"],
  ['f"{import_module(f"a.{b}")}"', "note 1:4 the name of a module is computed"],
  ['import_module(".a", b)', "note 1:1 the name of a module is computed"],
])("%j is a problem", (text, expected) => {
  const problems = readImports("a.py", text).problems?.map(
    ({ severity, line, column, message }) => {
      return `${severity} ${line}:${column} ${message}`;
    },
  );
  expect(problems).toEqual([expected]);
});

test("deep nesting does not overflow the stack", () => {
  const depth = 50_000;
  expect(summary(`${'f"{('.repeat(depth)}1${')}"'.repeat(depth)}\nimport a`)).toBe("a");
});

test("a file says whether it has code and whether it is a program", () => {
  const kindOf = (text: string) => readImports("a.py", text);
  expect(kindOf('# Note.\n"""Words."""\n')).toMatchObject({ hasCode: false, isProgram: false });
  expect(kindOf("if '__main__' == __name__: run()")).toMatchObject({
    hasCode: true,
    isProgram: true,
  });
  expect(kindOf("if __name__ != '__main__': run()")).toMatchObject({ isProgram: false });
});

test("names, paths and commands are mentions, and prose is not", () => {
  const text =
    '"docs"\nf("a.b.C", "see a.d", "e:app", f"{x}/f.txt", "python -m g.h", "from i import j")';
  const mentions = readMentions(text).map(({ specifier }) => specifier);
  expect(mentions).toEqual(["a.b.C", "e", "/f.txt", "g.h", "i"]);
});
