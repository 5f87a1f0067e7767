import { expect, test } from "vitest";
import { isEmbedded } from "./embedded-files.ts";

test.for([
  ["*.txt", "a.b.txt", true],
  ["*.txt", "sub/a.txt", false],
  ["pages", "pages/deep/a.html", true],
  ["pages", "pages/.hidden/a.html", false],
  ["all:pages", "pages/.hidden/a.html", true],
  ["pages/*", "pages/_draft.html", true],
  ["v[0-9]?.sql", "v1a.sql", true],
  ["v[^0-9].sql", "v1.sql", false],
  [String.raw`a\*`, "ab", false],
  [`${"*a".repeat(50)}b`, "a".repeat(200), false],
] as const)("pattern %#", ([pattern, file, matches]) => {
  expect(isEmbedded(pattern, file)).toBe(matches);
});
