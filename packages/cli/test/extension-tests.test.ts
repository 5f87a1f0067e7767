import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROJECT, sandbox } from "./sandbox.ts";

const EXAMPLES = readdirSync(join(PROJECT, "fixtures/examples"));

test.each([
  ...EXAMPLES.map((name) => `fixtures/examples/${name}/.deplark`),
  "packages/extensions/test",
])("the Starlark tests in %s pass", (directory) => {
  const files = readdirSync(join(PROJECT, directory)).map((name) => {
    return [`.deplark/${name}`, readFileSync(join(PROJECT, directory, name))];
  });
  const { status, output } = sandbox(Object.fromEntries(files)).run(["test"]);
  expect(output).toMatch(/^[1-9]\d* passed, 0 failed, 0 skipped\.$/m);
  expect(status).toBe(0);
});

const TESTS = String.raw`def test_assertions(t):
    t.equal(1, "1", "numbers")
    t.equal({"a": ["one", "two", "three"], "b": "x\ny\n"}, {"b": "x\nz\n", "a": ["one", "two", "three"]})
    t.not_equal([1], [1])
    t.true([])
    t.contains("abc", "d")
    t.less_than(2, 2)
    t.fails(lambda: None)
    t.fails(lambda: fail("boom"), "^bang")
    t.error("\033[2J", 1)
    t.fails(lambda: t.fatal("the end"))
    t.error("not reached")

def test_crash(t):
    t.equals(1, 1)

def test_skip(t):
    t.skip("not today")
    t.error("not reached")

def test_nested(t):
    t.run("bad", lambda t: t.fatal("inner"))
    t.run("good", lambda t: t.true(True))

def helper(t):
    t.error("not a test")

def bench_sum(t):
    t.equal(len([each for each in range(100)]), 100)

def bench_wrong(t):
    t.true(False)
`;

test("failures have their place, and a failing status", () => {
  const { status, stdout } = sandbox({ ".deplark/a_test.star": TESTS }).run(["test"]);
  expect(stdout.replaceAll(".deplark/", "")).toBe(String.raw`FAIL a_test.star test_assertions
  a_test.star:2:5: numbers: not equal
    got:  1
    want: "1"
  a_test.star:3:5: not equal
    --- want
    +++ got
             "three",
         ],
         "b": "x\n"
    -    "z\n",
    +    "y\n",
     }
  a_test.star:4:5: both are [1]
  a_test.star:5:5: [] is not true
  a_test.star:6:5: "d" is not in "abc"
  a_test.star:7:5: 2 is not less than 2
  a_test.star:8:5: it did not fail
  a_test.star:9:5: it failed with "boom", which does not match "^bang"
  a_test.star:10:5: \u001b[2J 1
  a_test.star:11:21: the end
FAIL a_test.star test_crash
  a_test.star:15:7: t has no field or method equals; it has contains, equal, error, fails, fatal, less_than, not_equal, plan, run, skip, true
    Traceback (most recent call last):
      a_test.star:15:7: in test_crash
skip a_test.star test_skip: not today
FAIL a_test.star test_nested
FAIL a_test.star test_nested/bad
  a_test.star:22:28: inner
ok   a_test.star test_nested/good
0 passed, 3 failed, 1 skipped.
`);
  expect(status).toBe(3);
});

test("a filter picks tests and subtests, and must match one", () => {
  const workspace = sandbox({ ".deplark/a_test.star": TESTS });
  expect(workspace.run(["test", "nest/good"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ok .* test_nested\nok .* test_nested\/good\n1 passed/),
  });
  expect(workspace.run(["test", "nest/none"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no test_* function matches "nest/none"'),
  });
});

test("--bench times the benchmarks that pass", () => {
  const { status, stdout } = sandbox({ ".deplark/a_test.star": TESTS }).run(["test", "--bench"]);
  expect(stdout).toMatch(
    /^ok .* bench_sum: [\d.]+ (µs|ms) and \d+ steps a call, over \d+ calls?$/m,
  );
  expect(stdout).toMatch(/^FAIL .* bench_wrong$/m);
  expect(stdout).not.toContain("test_skip");
  expect(status).toBe(3);
});

test("a broken test file fails the run, and the others still run", () => {
  const workspace = sandbox({});
  expect(workspace.run(["test"])).toMatchObject({ status: 2, stdout: "" });
  workspace.write({
    ".deplark/a_test.star": "def test_a(t:\n",
    ".deplark/b_test.star": "def test_b(t):\n    pass\n\ndef test_c():\n    pass\n",
  });
  const { status, stdout, stderr } = workspace.run(["test"]);
  expect(stderr).toMatch(/a_test\.star:\d+:\d+: error: syntax error/);
  expect(stdout).toContain("b_test.star:4:1: test_c() accepts at most 0");
  expect(stdout).toContain("1 passed, 1 failed, 0 skipped, 1 file did not load.");
  expect(status).toBe(3);
});
