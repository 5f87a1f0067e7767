import { randomBytes } from "node:crypto";
import { lstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "./file-tree.ts";

const NAME = /^\.deplark-(\d{1,9})-[\da-f]{12}\.tmp$/;

/**
 * Gives a path in `directory` for a temporary file or directory, after removing those that killed
 * runs left there. The caller must be done with the path before it asks for another.
 */
export function temporaryPath(directory: string): string {
  const names = attempt(() => readdirSync(directory));
  for (const name of names.ok ? names.value : []) {
    const owner = NAME.exec(name)?.[1];
    if (owner !== undefined && !isAnotherRun(Number(owner))) {
      attempt(() => remove(join(directory, name)));
    }
  }
  return join(directory, `.deplark-${process.pid}-${randomBytes(6).toString("hex")}.tmp`);
}

/** In a container each run may get the same id, so this process's own id marks an earlier run. */
function isAnotherRun(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}

/** Another user's directory stays, since that user could swap its parts for links meanwhile. */
function remove(path: string): void {
  const stats = lstatSync(path);
  const isOwn = stats.uid === (process.getuid?.() ?? stats.uid);
  if (isOwn || !stats.isDirectory()) rmSync(path, { recursive: isOwn, force: true });
}
