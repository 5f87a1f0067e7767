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
export function matchesSegment(segment: string, name: string): boolean {
  if (segment === "*") return true;
  if (name.startsWith(".") && !segment.startsWith(".")) return false;
  const [head = "", ...pieces] = segment.split("*");
  const tail = pieces.pop();
  if (tail === undefined) return name === segment;
  let at = head.length;
  for (const piece of pieces) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(head) && name.endsWith(tail) && at <= name.length - tail.length;
}

export function matchesPattern(pattern: string, path: string): boolean {
  const names = path.split("/");
  // The numbers of names that the segments so far can have consumed, in rising order.
  let reached = [0];
  for (const segment of pattern.split("/")) {
    const [least] = reached;
    if (least === undefined) return false;
    reached =
      segment === "**"
        ? Array.from({ length: names.length - least + 1 }, (_, more) => least + more)
        : reached
            .filter((count) => count < names.length && matchesSegment(segment, names[count] ?? ""))
            .map((count) => count + 1);
  }
  return reached.includes(names.length);
}
