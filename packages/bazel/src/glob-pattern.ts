import { baseName } from "./paths.ts";

/** Why Bazel would refuse the pattern, if it would. */
export function patternFault(pattern: string): string | undefined {
  const segments = pattern.split("/");
  if (segments.some((segment) => ["", ".", ".."].includes(segment))) {
    return 'it has an empty, "." or ".." segment';
  }
  const misplaced = segments.some((segment) => segment !== "**" && segment.includes("**"));
  return misplaced ? '"**" must be a whole segment' : undefined;
}

/** Whether a file name matches a segment of a pattern. `*.ts` passes over hidden files; `*` does not. */
export function segmentMatcher(segment: string): (name: string) => boolean {
  if (segment === "*") return () => true;
  const [head = "", ...pieces] = segment.split("*");
  const tail = pieces.pop();
  if (tail === undefined) return (name) => name === segment;
  return (name) => {
    if (!name.endsWith(tail) || !name.startsWith(head)) return false;
    if (name.startsWith(".") && !segment.startsWith(".")) return false;
    let at = head.length;
    for (const piece of pieces) {
      const found = name.indexOf(piece, at);
      if (found < 0) return false;
      at = found + piece.length;
    }
    return at <= name.length - tail.length;
  };
}

export function patternMatcher(pattern: string): (path: string) => boolean {
  const segments = pattern.split("/").map((each) => (each === "**" ? each : segmentMatcher(each)));
  const last = segments.at(-1);
  return (path) => {
    // The last segment alone rules out most paths.
    if (typeof last === "function" && !last(baseName(path))) return false;
    const names = path.split("/");
    // How many of the names the segments so far may have matched, in rising order.
    let reached = [0];
    for (const matches of segments) {
      const [least] = reached;
      if (least === undefined) return false;
      reached =
        matches === "**"
          ? Array.from({ length: names.length - least + 1 }, (_, more) => least + more)
          : reached
              .filter((count) => count < names.length && matches(names[count] ?? ""))
              .map((count) => count + 1);
    }
    return reached.includes(names.length);
  };
}
