import { join } from "node:path";
import { type Diagnostic, errorAt, replaceFile, startOf } from "@deplark/bazel";
import { encode } from "@deplark/starlark";
import type { FileChange } from "./plan.ts";

export interface Applied {
  /** The paths of the files that now hold their new text. */
  readonly written: readonly string[];
  /** One error for each file that was left as it was. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Writes the files of a plan under `root`. A file that fails does not stop the others. */
export function applyPlan(
  root: string,
  plan: { readonly files: readonly Pick<FileChange, "path" | "before" | "after">[] },
): Applied {
  const written: string[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const { path, before, after } of plan.files) {
    const expected = before === null ? null : encode(before);
    const reason = replaceFile(join(root, path), expected, encode(after));
    if (reason === undefined) {
      written.push(path);
    } else {
      const advice = "The file is as it was. Put that right and run again.";
      diagnostics.push(errorAt(startOf(path), "unwritable", `cannot write it: ${reason}`, advice));
    }
  }
  return { written, diagnostics };
}
