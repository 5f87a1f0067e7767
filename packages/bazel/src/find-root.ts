import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "./file-tree.ts";
import { ROOT_MARKERS } from "./root-files.ts";

/** The nearest workspace root at or above an absolute path. */
export function findRoot(directory: string): string | undefined {
  const isRoot = ROOT_MARKERS.some((name) => {
    const stats = attempt(() => statSync(join(directory, name)));
    return stats.ok && stats.value.isFile();
  });
  if (isRoot) return directory;
  return dirname(directory) === directory ? undefined : findRoot(dirname(directory));
}
