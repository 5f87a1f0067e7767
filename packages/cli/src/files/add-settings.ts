import type { Outcome } from "@deplark/bazel";
import { CONFIG_FILE } from "@deplark/engine";
import { addProperty } from "./json-file.ts";

/** Adds settings to the text of `deplark.json`. Each setting is its key followed by its words. */
export function addSettings(
  text: string,
  settings: readonly (readonly string[])[],
): Outcome<string> {
  let outcome: Outcome<string> = { ok: true, value: text };
  for (const words of settings) {
    if (!outcome.ok) break;
    const last = words.at(-1) ?? "";
    const value = words[0] === "enable" ? last === "true" : last;
    outcome = addProperty(CONFIG_FILE, outcome.value, words.slice(0, -1), value);
  }
  return outcome;
}
