import { baseName, type FileTree, parentPath } from "@deplark/bazel";
import { encode } from "@deplark/starlark";

/** A tree in which some files, all in directories that exist, have other text or are new. */
export function overlay(tree: FileTree, texts: ReadonlyMap<string, string>): FileTree {
  const names = new Map([...texts.keys()].map((path) => [parentPath(path), baseName(path)]));
  return {
    list(directory) {
      const listing = tree.list(directory);
      const name = names.get(directory);
      if (!listing.ok || name === undefined || listing.value.has(name)) return listing;
      const entries = [...listing.value, [name, { kind: "file", isLink: false }] as const];
      return { ok: true, value: new Map(entries.sort(([a], [b]) => (a < b ? -1 : 1))) };
    },
    read(path, limit) {
      const text = texts.get(path);
      return text === undefined ? tree.read(path, limit) : { ok: true, value: encode(text) };
    },
    realPath: (path) => tree.realPath(path),
  };
}
