import { errorAt, type FileTree, type Outcome, startOf } from "@deplark/bazel";
import { CONFIGURATION } from "@deplark/engine";

export const DIRECTORY = ".deplark";

export function isTestFile(path: string): boolean {
  return path.endsWith("_test.star");
}

/**
 * The Starlark files directly in `.deplark/`, in order of name. Hidden files, which editors leave
 * behind, are skipped.
 */
export function listStarlarkFiles(tree: FileTree): Outcome<string[]> {
  const listing = tree.list(DIRECTORY);
  if (!listing.ok) {
    const message = `cannot read it: ${listing.reason}`;
    return { ok: false, diagnostic: errorAt(startOf(DIRECTORY), CONFIGURATION, message) };
  }
  const paths = [...listing.value]
    .filter(([name, { kind }]) => /^[^.].*\.star$/.test(name) && kind !== "directory")
    .map(([name]) => `${DIRECTORY}/${name}`);
  return { ok: true, value: paths };
}
