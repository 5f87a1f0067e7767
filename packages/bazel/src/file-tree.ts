import {
  closeSync,
  type Dirent,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import { lazy } from "./memoize.ts";
import { childPath } from "./paths.ts";

/** A link has the kind of what it points at. A `broken` entry is a dangling link or a device. */
export interface Entry {
  readonly kind: "file" | "directory" | "broken";
  readonly isLink: boolean;
}

export type Attempt<Value> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly reason: string };

/** All that planning sees of the outside world. Paths are relative to the workspace root. */
export interface FileTree {
  /** The entries of a directory, in order of name. */
  list(directory: string): Attempt<ReadonlyMap<string, Entry>>;
  /**
   * Refuses a file of more than `limit` bytes without reading it. With `head`, the tree may stop
   * after that many bytes.
   */
  read(path: string, limit: number, head?: number): Attempt<Buffer>;
  /** Where a path leads once links are followed. It starts with `../` if that is outside. */
  realPath(path: string): string | undefined;
}

export const MEBIBYTE = 1 << 20;

const FILE: Entry = { kind: "file", isLink: false };
const DIRECTORY: Entry = { kind: "directory", isLink: false };

const systemErrors = lazy(getSystemErrorMap);

/** Runs a file operation. A failure gives the system's message, such as "permission denied". */
export function attempt<Value>(operation: () => Value): Attempt<Value> {
  try {
    return { ok: true, value: operation() };
  } catch (error) {
    if (!(error instanceof Error && "errno" in error)) throw error;
    const reason = systemErrors().get(Number(error.errno))?.[1] ?? error.message;
    return { ok: false, reason };
  }
}

/**
 * Reads a regular file of at most `limit` bytes. The `stats` are taken before the read. A file that
 * fits in `scratch` is read into it, so the next use of `scratch` overwrites the bytes. With
 * `head`, no more than that many bytes are read.
 */
export function readFile(
  path: string,
  limit: number,
  scratch?: Buffer,
  head = Infinity,
): Attempt<{ bytes: Buffer; stats: Stats }> {
  const stats = attempt(() => statSync(path));
  if (!stats.ok) return stats;
  if (!stats.value.isFile()) return { ok: false, reason: "it is not a regular file" };
  if (stats.value.size > limit) {
    return { ok: false, reason: `it is larger than the limit of ${limit / MEBIBYTE} MiB` };
  }
  const { size } = stats.value;
  return attempt(() => ({ bytes: readBytes(path, size, scratch, head), stats: stats.value }));
}

/**
 * Asks for one byte more than `size`, which shows without a second `stat` if the file has grown.
 */
function readBytes(path: string, size: number, scratch: Buffer | undefined, head: number): Buffer {
  const wanted = Math.min(size + 1, head);
  const bytes = scratch && wanted <= scratch.length ? scratch : Buffer.allocUnsafe(wanted);
  const descriptor = openSync(path, "r");
  try {
    const count = readSync(descriptor, bytes, 0, wanted, 0);
    return count === size || count === head ? bytes.subarray(0, count) : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function diskTree(root: string): FileTree {
  const realRoot = realpathSync.native(root);

  function entryOf(directory: string, dirent: Dirent): Entry {
    if (dirent.isFile()) return FILE;
    if (dirent.isDirectory()) return DIRECTORY;
    const stats = attempt(() => statSync(join(root, childPath(directory, dirent.name))));
    const isFile = stats.ok && stats.value.isFile();
    const kind = stats.ok && stats.value.isDirectory() ? "directory" : isFile ? "file" : "broken";
    return { kind, isLink: dirent.isSymbolicLink() };
  }

  return {
    list: (directory) =>
      attempt(() => {
        const dirents = readdirSync(`${root}/${directory}`, { withFileTypes: true });
        dirents.sort((a, b) => (a.name < b.name ? -1 : 1));
        return new Map(dirents.map((dirent) => [dirent.name, entryOf(directory, dirent)]));
      }),

    read(path, limit, head) {
      const file = readFile(`${root}/${path}`, limit, undefined, head);
      return file.ok ? { ok: true, value: file.value.bytes } : file;
    },

    realPath(path) {
      const real = attempt(() => relative(realRoot, realpathSync.native(join(root, path))));
      if (!real.ok) return undefined;
      return (isAbsolute(real.value) ? "../" : "") + real.value.replaceAll(sep, "/");
    },
  };
}
