import { ancestorsOf, baseName, type FileTree, parentPath, resolvePath } from "@deplark/bazel";
import { fail, repr } from "@deplark/interpreter";

const MISSING = { ok: false, reason: "no such file or directory" } as const;

/** A workspace that holds these files and no others. */
export function memoryTree(files: ReadonlyMap<string, string>): FileTree {
  const directories = new Map([["", new Set<string>()]]);
  for (const path of files.keys()) {
    if (path === "" || resolvePath("", path) !== path) {
      fail(`${repr(path)} is not a plain path from the root, such as "app/BUILD.bazel"`);
    }
    for (const each of ancestorsOf(path)) {
      if (each !== path && files.has(each)) fail(`${repr(each)} is both a file and a directory`);
      if (each === "") continue;
      const parent = parentPath(each);
      directories.set(parent, (directories.get(parent) ?? new Set()).add(each));
    }
  }
  return {
    list(directory) {
      const paths = directories.get(directory);
      if (!paths) return MISSING;
      const entries = [...paths].sort().map((path) => {
        const kind = files.has(path) ? "file" : "directory";
        return [baseName(path), { kind, isLink: false }] as const;
      });
      return { ok: true, value: new Map(entries) };
    },
    read(path) {
      const text = files.get(path);
      return text === undefined ? MISSING : { ok: true, value: Buffer.from(text) };
    },
    realPath: (path) => (files.has(path) || directories.has(path) ? path : undefined),
  };
}
