import { expect, test } from "vitest";
import { parseLabel, shortLabel } from "./label.ts";

test.each([
  [":x", "//here:x", ":x"],
  ["x/y.ts", "//here:x/y.ts", ":x/y.ts"],
  ["//a/b", "//a/b:b", "//a/b"],
  ["//:x", "//:x", "//:x"],
  ["@//a:b", "//a:b", "//a:b"],
  ["@@//a", "//a:a", "//a"],
  ["@shop//here", "//here:here", ":here"],
  ["@other", "@other//:other", "@other"],
  ["@npm//@scope/kit", "@npm//@scope/kit:kit", "@npm//@scope/kit"],
])("%s is %s, and is written %s", (text, full, short) => {
  const label = parseLabel(text, "here", ["shop"]);
  expect(label).toBe(full);
  expect(label && shortLabel(label, "here")).toBe(short);
});

test.each(["", "//", "//a:", "//a:b:c", "//a/../b", ":../x", "//a//b", "a\nb"])(
  "%j is no label",
  (text) => {
    expect(parseLabel(text, "here")).toBeUndefined();
  },
);
