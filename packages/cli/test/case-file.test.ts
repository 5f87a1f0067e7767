import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseCase, rewriteCase, wantedSnapshot, type Snapshot } from "./case-file.ts";
import { PROJECT, sandbox } from "./sandbox.ts";

const CASES = join(PROJECT, "fixtures/cases");

function snapshotBefore(text: string): Snapshot {
  const files = Object.entries(parseCase(text).before);
  return Object.fromEntries(files.map(([path, bytes]) => [path, bytes.toString("latin1")]));
}

function rewrite(text: string, changes: Snapshot): string {
  const before = snapshotBefore(text);
  return rewriteCase(text, before, { ...before, ...changes });
}

test("a case that passes is left as it is", () => {
  for (const name of readdirSync(CASES)) {
    const text = readFileSync(join(CASES, name), "utf8");
    expect(rewrite(text, wantedSnapshot(parseCase(text), {})), name).toBe(text);
  }
});

test("a wanted section is replaced where it stands, dropped, or added at the end", () => {
  const text = "# Why.\nexit: 3\n-- a --\n1\n-- want a --\n2\n-- b --\n1\n-- want b --\n2\n";
  expect(rewrite(`${text}-- want gone --\n2\n`, { new: "3\n", a: "3\n" })).toBe(
    "# Why.\nexit: 3\n-- a --\n1\n-- want a --\n3\n-- b --\n1\n-- want new --\n3\n",
  );
});

test.each(["utf-8-sig", "utf-16", "utf-16-be", "latin-1"])("%s and crlf are kept", (encoding) => {
  const text = `crlf: a\nencoding: a ${encoding}\n-- a --\ncafé\n`;
  const right = `${text}-- want a --\nthé\nnoir\n`;
  expect(rewrite(text, wantedSnapshot(parseCase(right), {}))).toBe(right);
});

test("a result that the format cannot describe is refused", () => {
  const text = "-- a --\n1\n";
  expect(() => rewriteCase(text, snapshotBefore(text), {})).toThrow("a is deleted");
  expect(() => rewrite(`crlf: a\n${text}`, { a: "2\n" })).toThrow("line ends");
  expect(() => rewrite(text, { a: "\xff\n" })).toThrow("encoding");
  expect(() => rewrite(text, { a: "2" })).toThrow("no final newline");
  expect(() => rewrite(text, { a: "-- b --\n" })).toThrow("cannot hold a");
  expect(() => rewrite(text.trim(), { a: "2\n" })).toThrow("needs a final newline");
});

test("the wanted text of a real run is recorded", () => {
  const rule = (deps: string) =>
    `proto_library(name = "a", srcs = ["a.proto"], deps = [${deps}])\n`;
  const text =
    'crlf: BUILD\n-- a.proto --\nimport "google/protobuf/any.proto";\n' +
    `-- BUILD --\n${rule("")}`;
  const workspace = sandbox(parseCase(text).before);
  const before = workspace.snapshot();
  workspace.run();
  expect(rewriteCase(text, before, workspace.snapshot())).toBe(
    `${text}-- want BUILD --\n${rule('"@com_google_protobuf//:any_proto"')}`,
  );
});

test.each([
  [String.raw`\A(?![\s\S]*bad)`, "good\ngood", "good\nbad"],
  [String.raw`(?s)\A(?!.*bad).*end`, "good\nend", "good\nbad\nend"],
  [String.raw`(?i)warning\Z`, "a WARNING", "a warning\n"],
  [String.raw`\\A`, String.raw`C:\A`, "A"],
])("the pattern %s means what it does in Python", (pattern, matching, other) => {
  const [says] = parseCase(`says: ${pattern}\n`).says;
  expect(matching).toMatch(says);
  expect(other).not.toMatch(says);
});
