import { expect, test } from "vitest";
import { freeNamesOf } from "./free-names.ts";

test("only names that neither the file nor the top level of a library declares are free", () => {
  const text =
    "const own: Blob = JSON.parse(new WeakMap(), document, globalThis); own(monaco, Collator, describe);";
  expect(freeNamesOf("a.ts", text)).toEqual(["Collator", "describe", "monaco"]);
});
