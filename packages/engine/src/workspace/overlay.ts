import { baseName, type Entry, type FileTree, parentPath } from "@deplark/bazel";
import { encode } from "@deplark/starlark";

const FILE: Entry = { kind: "file", isLink: false };
const DIRECTORY: Entry = { kind: "directory", isLink: false };

/** A tree in which some files have another text. A text of `null` deletes its file. */
export function overlay(tree: FileTree, texts: ReadonlyMap<string, string | null>): FileTree {
  const changesIn = new Map<string, Map<string, Entry | null>>();
  function change(path: string, entry: Entry | null): void {
    const directory = parentPath(path);
    const changes = changesIn.get(directory) ?? new Map<string, Entry | null>();
    changesIn.set(directory, changes.set(baseName(path), entry));
    if (entry && directory !== "") change(directory, DIRECTORY);
  }
  for (const [path, text] of texts) change(path, text === null ? null : FILE);

  return {
    list(directory) {
      const listing = tree.list(directory);
      const changes = changesIn.get(directory);
      if (!changes) return listing;
      const entries = new Map(listing.ok ? listing.value : []);
      for (const [name, entry] of changes) {
        if (!entry) entries.delete(name);
        else if (!entries.has(name)) entries.set(name, entry);
      }
      return { ok: true, value: new Map([...entries].sort(([a], [b]) => (a < b ? -1 : 1))) };
    },
    read(path, limit, head) {
      const text = texts.get(path);
      if (text === null) return { ok: false, reason: "no such file or directory" };
      return text === undefined ? tree.read(path, limit, head) : { ok: true, value: encode(text) };
    },
    realPath: (path) => tree.realPath(path),
  };
}
