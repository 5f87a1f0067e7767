import { applyPatch, createTwoFilesPatch } from "diff";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatPatch } from "./patch.ts";

const hunksOf = (patch: string) => patch.slice(patch.indexOf("@@"));

test("a small change gives the hunks of a whole diff", () => {
  const text = fc.string({
    unit: fc.constantFrom("a\n", "a\n", "a\n", "b\n", "c\r\n", "\n", "d"),
    maxLength: 40,
    size: "max",
  });
  const property = fc.property(text, text, text, (same, old, fresh) => {
    const [before, after] = [same + old + same + old, same + fresh + same + fresh];
    fc.pre(before !== after);
    const whole = createTwoFilesPatch("a/x", "b/x", before, after, "", "", { context: 3 });
    expect(hunksOf(formatPatch([{ path: "x", before, after }]))).toBe(hunksOf(whole));
  });
  fc.assert(property, { seed: 18, numRuns: 300 });
});

test.each([
  ["names to divide it at", (index: number) => `rule(\n    name = "r${index}",\n)\n`],
  ["no unique line", () => "rule(\n)\n"],
])("a change of thousands of lines with %s gives a patch that applies", (_, rule) => {
  const before = Array.from({ length: 2500 }, (_, index) => rule(index)).join("");
  const after = before.replaceAll(")\n", "    deps = [],\n)\n");
  expect(applyPatch(before, formatPatch([{ path: "x", before, after }]))).toBe(after);
});
