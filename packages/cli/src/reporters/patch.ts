import { compareLines, type SignedLine } from "./compare-lines.ts";

/** How many unchanged lines stand around each change. */
const CONTEXT = 3;

export interface TextChange {
  readonly path: string;
  /** `null` for a new file. */
  readonly before: string | null;
  readonly after: string;
}

/** A patch that `git apply` and `patch -p1` accept at the workspace root. */
export function formatPatch(files: readonly TextChange[]): string {
  return files.flatMap(linesOf).join("\n") + (files.length > 0 ? "\n" : "");
}

function linesOf({ path, before, after }: TextChange): string[] {
  const [old, fresh] = [quotePath(`a/${path}`), quotePath(`b/${path}`)];
  // A tab marks the end of a name that holds a space.
  const end = path.includes(" ") && !old.startsWith('"') ? "\t" : "";
  const split = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  return [
    `diff --git ${old} ${fresh}`,
    ...(before === null ? ["new file mode 100644", "--- /dev/null"] : [`--- ${old}${end}`]),
    `+++ ${fresh}${end}`,
    ...hunksOf(compareLines(split(before ?? ""), split(after))),
  ];
}

function hunksOf(lines: readonly SignedLine[]): string[] {
  const spans: { start: number; end: number }[] = [];
  for (const [index, [sign]] of lines.entries()) {
    if (sign === " ") continue;
    const [last, end] = [spans.at(-1), index + 1 + CONTEXT];
    if (last && index - CONTEXT <= last.end) last.end = end;
    else spans.push({ start: Math.max(index - CONTEXT, 0), end });
  }

  // How many lines of each sign the hunks so far have had.
  const seen = { "-": 0, "+": 0 };
  return spans.flatMap(({ start, end }) => {
    const hunk = lines.slice(start, end);
    const range = (other: keyof typeof seen): string => {
      const length = hunk.filter(([sign]) => sign !== other).length;
      const first = start - seen[other] + (length === 0 ? 0 : 1);
      seen[other] += hunk.length - length;
      return `${first},${length}`;
    };
    const body = hunk.map(([sign, line]) =>
      line.endsWith("\n")
        ? sign + line.slice(0, -1)
        : `${sign}${line}\n\\ No newline at end of file`,
    );
    return [`@@ -${range("+")} +${range("-")} @@`, ...body];
  });
}

function quotePath(path: string): string {
  const escaped = path.replace(/["\\\p{Cc}]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
  return escaped === path ? path : `"${escaped}"`;
}
