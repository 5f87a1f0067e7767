import * as fs from "node:fs";
import { dirname } from "node:path";
import { attempt } from "./file-tree.ts";
import { temporaryPath } from "./temporary-path.ts";

/**
 * Replaces a file in one step, so that a full disk or a kill leaves the old file whole. `expected`
 * is what the file must still hold, or `null` if it must not exist. Gives the reason if the file
 * was not written.
 */
export function replaceFile(
  path: string,
  expected: Buffer | null,
  bytes: Buffer,
): string | undefined {
  const temporary = temporaryPath(dirname(path));
  const result = attempt((): string | undefined => {
    const stats = fs.lstatSync(path, { throwIfNoEntry: false });
    if (stats?.isSymbolicLink()) return "it is a link, and what it points at may be shared";
    if (stats && (stats.mode & 0o222) === 0) return "it is read-only";
    if (stats) fs.accessSync(path, fs.constants.W_OK);

    fs.writeFileSync(temporary, bytes, { flag: "wx", flush: true });
    if (stats) {
      // Only the superuser may set another owner. For anyone else, the new file is their own.
      attempt(() => fs.chownSync(temporary, stats.uid, stats.gid));
      fs.chmodSync(temporary, stats.mode);
    }
    const current = fs.existsSync(path) ? fs.readFileSync(path) : null;
    const isUnchanged = current && expected ? current.equals(expected) : current === expected;
    if (!isUnchanged) return "it has changed since it was read";
    fs.renameSync(temporary, path);
    return undefined;
  });
  const reason = result.ok ? result.value : result.reason;
  if (reason !== undefined) attempt(() => fs.rmSync(temporary, { force: true }));
  return reason;
}
