import { expect, test } from "vitest";
import { readImports, readMentions } from "./imports.ts";

const read = (text: string) => readImports("A.java", text);
const namesOf = (text: string): string[] => read(text).imports.map(({ specifier }) => specifier);

test.each([
  ["import a.b.C;", "a.b.C"],
  ["import a . /* x */ b\n.C.D;", "a.b.C"],
  ["import a.b.*;", "a.b.*"],
  ["import a.b.C.*;", "a.b.C"],
  ["import static a.b.C.D.of;", "a.b.C"],
  ["import static a.b.C.*;", "a.b.C"],
  ["import com.Acme.util.Log;", "com.Acme.util.Log"],
  ["import a.b.small;", "a.b.small"],
  ["import module java.sql;", "java.sql.*"],
  ["import module.a.B;", "module.a.B"],
  [String.raw`\u0069mport a.\uuu0042;`, "a.B"],
])("%s imports %s", (text, specifier) => {
  expect(namesOf(text)).toEqual([specifier]);
});

test.each([
  [
    "a nested class hides a name only in its outer class",
    "class A { B b; class C { D d; class B {} class D {} } }",
    ["B"],
  ],
  ["a member is not in scope in the header", "class A extends B { class B {} }", ["B"]],
  [
    "a local class is in scope from its declaration on",
    "class A { void f() { B b; class B {} C c; } void g() { class C {} C c; } }",
    ["B", "C"],
  ],
  [
    "type parameters hide names",
    "class A<K extends B<K>, V> { K k; <T> T f(V v) { T t; } }",
    ["B"],
  ],
  ["the parameter of a method ends with it", "interface A { <T> T f(); T g(); }", ["T"]],
  ["an imported name is not looked up", "import a.B.C; class A { C c; }", ["a.B"]],
  ["a class literal declares nothing", "class A { boolean b = B.class instanceof C; }", ["B", "C"]],
  [
    "record is a keyword only in a declaration",
    "record A<T>(T t, B record) { record C() {} C c; }",
    ["B"],
  ],
  [
    "patterns name classes, and labels do not",
    "class A { { switch (x) { case ONE -> {} case B b -> {} case C(int i) -> {} } } }",
    ["B", "C"],
  ],
  ["a comparison assigns nothing", "class A { boolean b = x instanceof B == y; }", ["B"]],
  ["enum constants are no classes", "enum A { ONE(B.X), TWO { C c; }; D d; }", ["B", "C", "D"]],
  [
    "qualified names end at the class",
    "class A { a.b.C.D d = this.X; e.@F G g = h.I::new; }",
    ["F", "G", "a.b.C", "e.G", "h.I"],
  ],
  [
    "literals and comments name nothing",
    String.raw`class A { /* B */ char c = '"', d = '\''; Object s = "\" B \\", t = """
    " "" \""" B"""; float f = 1.F; } // B`,
    ["Object"],
  ],
  ["an escape may end a comment", String.raw`class A { // \\u000a B \u000a C c;` + "\n}", ["C"]],
  ["names need not be ASCII", "class A { Ärger a; 商品 b; größe c; }", ["Ärger", "商品"]],
])("%s", (_, text, names) => {
  expect(read(text).problems).toEqual([]);
  expect(namesOf(text)).toEqual(names);
});

test("a position counts the characters of the file, with its escapes", () => {
  const [first] = read(String.raw`class A {${"\n"}char c = '\u0041'; B b; }`).imports;
  expect(first).toMatchObject({ specifier: "B", line: 2, column: 20 });
});

test("a file says what it declares and inherits", () => {
  const text = `package a.b; import c.Base;
    abstract class A extends Base.Inner implements I, d.J {
      enum Open {} private static class Closed {} Object o = new K(1) { class Local {} };
    }
    @interface Second {}`;
  expect(read(text)).toMatchObject({
    package: "a.b",
    classes: ["A", "Second"],
    members: ["Open"],
    supertypes: ["c.Base", "I", "d.J", "K"],
    isAbstract: true,
  });
});

test.each([
  ['class A { String s = "x;\n}', "this string never ends", 22],
  ['class A { String s = """\n}', "this text block never ends", 22],
  ["class A { char c = 'x;\n}", "this character literal never ends", 20],
  ["import a.B class A {}", 'a name and a semicolon must follow "import"', 1],
  ["class A { void f() {}", 'this "{" has no partner', 9],
  ["class A { f()) }", 'this ")" has no partner', 14],
])("%j is an error", (text, message, column) => {
  expect(read(text).problems).toEqual([
    { severity: "error", message: `syntax error: ${message}`, line: 1, column },
  ]);
});

test("a module keeps the deps of its rule", () => {
  const { problems } = readImports("a/module-info.java", "module a { requires b; }");
  expect(problems).toMatchObject([{ severity: "note" }]);
});

test("strings mention classes and packages", () => {
  const text = String.raw`// a.Comment
    f("a.B$C", "load\nc/d/E.class", "scan f.g", "Word");`;
  const names = readMentions("A.java", text).map(({ specifier }) => specifier);
  expect(names).toEqual(["a.B", "c.d.E", "f.g.*"]);
});
