import { join } from "node:path";
import { type Diagnostic, errorAt, replaceFile } from "@deplark/bazel";
import { type EditedFile, wholeFile } from "@deplark/editor";
import { encode } from "@deplark/starlark";

/**
 * Writes each file that has not changed since it was read. The result lists the written files, and
 * says why the others were not written.
 */
export function writeFiles(
  root: string,
  files: readonly EditedFile[],
): { written: EditedFile[]; diagnostics: Diagnostic[] } {
  const diagnostics: Diagnostic[] = [];
  const written = files.filter(({ path, before, after }) => {
    const reason = replaceFile(join(root, path), encode(before), encode(after));
    if (reason === undefined) return true;
    diagnostics.push(errorAt(wholeFile(path), "unwritable", `cannot write it: ${reason}`));
    return false;
  });
  return { written, diagnostics };
}

export async function printPatch(files: readonly EditedFile[]): Promise<void> {
  const { formatPatch } = await import("../reporters/patch.ts");
  process.stdout.write(encode(formatPatch(files)));
}
