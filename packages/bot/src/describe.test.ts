import fc from "fast-check";
import { expect, test } from "vitest";
import { changeIn, describePlan } from "./describe.ts";

/** A plan with `text` in every place that a repository can fill. */
function bodyWith(text: string, rules: number, problems: number): string {
  const location = { file: text, line: 1, column: 1 };
  const entry = { label: text, attribute: `${text}s`, conditions: [text] };
  const added = [{ ...entry, imports: [{ specifier: text, location }] }];
  const rule = { label: text, kind: text, location, action: "updated", added, removed: [entry] };
  const problem = { severity: "error", code: text, location, message: text, details: [text] };
  const file = { path: text, before: "", after: "", edits: [], rules: Array(rules).fill(rule) };
  return describePlan(
    { files: [file], diagnostics: Array(problems).fill(problem) },
    `${text}/`,
    "c0",
  );
}

const pieces = ["`", "``", "\n", "\r", "\\", " ", "@a", "#1", "<b>", "|", "😀", "\ud800", "\u202e"];
const hostile = fc.string({ unit: fc.constantFrom(...pieces, "\n<!-- deplark-change: 0 -->\n") });

test("text from the repository never leaves its code span", () => {
  const outside = (body: string) => body.replace(/`[^`\r\n]+`/g, "CODE");
  const property = fc.property(hostile, (text) => {
    const body = bodyWith(text, 1, 1);
    expect(outside(body)).toBe(outside(bodyWith("plain", 1, 1)));
    expect(body).not.toMatch(/[\p{Cs}\u202e]/u);
    expect(changeIn(body)).toBe("c0");
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["a", 5000, 0],
  ["a", 1, 5000],
  ["😀".repeat(1000), 100, 100],
  ["\0".repeat(1000), 100, 100],
])("a body that is too long is cut, and says by how much (%#)", (text, rules, problems) => {
  const body = bodyWith(text, rules, problems);
  expect(body.length).toBeLessThanOrEqual(65_536);
  expect(body.length).toBeGreaterThan(40_000);
  const shown = body.match(/^ {2}- (Add|Remove) |^- .*, error: /gm).length;
  const omitted = [...body.matchAll(/^… and (\d+) more/gm)].map(([, number]) => Number(number));
  expect(omitted.reduce((a, b) => a + b, shown)).toBe(2 * rules + problems);
  expect(body.includes(", error: ")).toBe(problems > 0);
  expect(changeIn(body)).toBe("c0");
});
