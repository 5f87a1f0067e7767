import { expect, test } from "vitest";
import { parseGoMod } from "./go-mod.ts";

test("reads single lines, blocks, quotes and comments", () => {
  const text = `module "example.com/shop" // The shop.\r
go 1.24
require a.com/one v1.0.0//indirect
require ()
require (
	// a.com/no v1.0.0
	a.com/two/v2 v2.0.0
)
replace (
	a.com/one v1.0.0=>../one
	a.com/two/v2 => b.com/two/v2 v2.0.1
)
retract [v1.0.0, v1.1.0]
use ./tools
`;
  expect(parseGoMod("go.mod", text)).toEqual({
    module: "example.com/shop",
    requires: ["a.com/one", "a.com/two/v2"],
    localReplaces: [["a.com/one", "../one"]],
    uses: ["./tools"],
  });
});

test.for([
  ["module\n", "expected: module PATH", 1],
  ['go 1.24\nmodule "a\n', "this string does not end", 2],
  ["go 1.24\nrequire (\n\ta.com/b v1.0.0\n", "this require block does not end", 2],
  ["require (\n<<<<<<< HEAD\n)\n", "expected: require PATH VERSION", 2],
  ["replace a.com/b ../b\n", "expected: replace PATH [VERSION] => PATH [VERSION]", 1],
  ["// Text.\rmodule a\r", "the lines end in CR alone, so Go reads the file as one line", 1],
  ["=======\n", 'expected a directive, but found "======="', 1],
] as const)("%j is an error with its line", ([text, message, line]) => {
  expect(parseGoMod("go.mod", text).error).toMatchObject({ message, location: { line } });
});
