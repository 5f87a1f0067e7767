import { parseLabel } from "@deplark/bazel";
import type { Fault, Token } from "./tokens.ts";

/** What the comments of a source say, in the form that the Gazelle plugin of rules_python reads. */
export interface Annotations {
  readonly ignored: string[];
  readonly deps: { readonly label: string; readonly start: number }[];
  readonly faults: Fault[];
  usesConftest: boolean;
}

const ANNOTATION = /^[# ]+(?:gazelle|deplark):(ignore|include_dep|include_pytest_conftest)(?:\s|$)/;

export function readAnnotations(comments: readonly Token[]): Annotations {
  const found: Annotations = { ignored: [], deps: [], faults: [], usesConftest: true };
  for (const { text, start } of comments) {
    const [head, key] = ANNOTATION.exec(text) ?? [];
    if (head === undefined) continue;
    const [value = ""] = text.slice(head.length).split("#");
    const words = value.split(/[\s,]+/).filter(Boolean);
    const refuse = (message: string): number => found.faults.push({ offset: start, message });
    if (words.length === 0) refuse(`the comment ${key} needs a value`);
    for (const word of words) {
      if (key === "ignore") found.ignored.push(word);
      else if (key !== "include_dep") found.usesConftest = !/^(?:0|f|false)$/i.test(word);
      else if (parseLabel(word, "")) found.deps.push({ label: word, start });
      else refuse(`${word} is not a label`);
    }
  }
  return found;
}
