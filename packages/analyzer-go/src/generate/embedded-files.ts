import { childPath, type Layout, pathFrom } from "@deplark/bazel";

/** The files below a directory that `//go:embed` can reach, by their paths from that directory. */
export function embeddableFiles(
  layout: Layout,
  directory: string,
  isExcluded: (path: string) => boolean,
): string[] {
  const files: string[] = [];
  const directories = [directory];
  for (const each of directories) {
    for (const [name, { kind, isLink }] of layout.entries(each)) {
      const path = childPath(each, name);
      if (isExcluded(path)) continue;
      if (kind === "file") files.push(pathFrom(directory, path));
      else if (kind === "directory" && !isLink && !isOwnPackage(layout, path))
        directories.push(path);
    }
  }
  return files;
}

/** Whether a directory is a package or a module, or is about to become a package. */
export function isOwnPackage(layout: Layout, directory: string): boolean {
  const names = [...layout.entries(directory).keys()];
  return (
    layout.isPackage(directory) ||
    layout.isIgnored(directory) ||
    names.some((name) => name === "go.mod" || /^[^._].*\.go$/s.test(name))
  );
}

/** A pattern that names a directory takes its files, but hidden ones only after `all:`. */
export function isEmbedded(pattern: string, file: string): boolean {
  const parts = pattern.replace(/^all:/, "").split("/");
  const names = file.split("/");
  const isHidden = names.slice(parts.length).some((name) => /^[._]/.test(name));
  if (names.length < parts.length || (isHidden && !pattern.startsWith("all:"))) return false;
  return parts.every((part, index) => matches(part, names[index] ?? ""));
}

/** Go's `path.Match` for one name. After a mismatch, only the last `*` takes one more character. */
function matches(pattern: string, name: string): boolean {
  const tokens = pattern.match(/\[[^\]]+\]|\\?./gsu) ?? [];
  const characters = [...name];
  let [next, star, resume] = [0, -1, 0];
  for (let index = 0; index < characters.length;) {
    if (tokens[next] === "*") [star, resume] = [++next, index];
    else if (fits(tokens[next] ?? "", characters[index] ?? ""))
      [next, index] = [next + 1, index + 1];
    else if (star >= 0) [next, index] = [star, ++resume];
    else return false;
  }
  return tokens.slice(next).every((token) => token === "*");
}

function fits(token: string, character: string): boolean {
  const [, negation, members] = /^\[(\^?)(.+)\]$/su.exec(token) ?? [];
  if (members === undefined) return token === "?" || token.replace(/^\\/, "") === character;
  const isMember = [...members.matchAll(/\\?(.)(?:-\\?(.))?/gsu)].some(
    ([, low = "", high = low]) => low <= character && character <= high,
  );
  return isMember !== (negation === "^");
}
