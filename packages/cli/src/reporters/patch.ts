import { structuredPatch } from "diff";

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
  const range = (start: number, length: number): string =>
    `${length === 0 ? start - 1 : start},${length}`;
  const { hunks } = structuredPatch(old, fresh, before ?? "", after, "", "", { context: 3 });
  return [
    `diff --git ${old} ${fresh}`,
    ...(before === null ? ["new file mode 100644", "--- /dev/null"] : [`--- ${old}${end}`]),
    `+++ ${fresh}${end}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
  ];
}

function quotePath(path: string): string {
  const escaped = path.replace(/["\\\p{Cc}]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
  return escaped === path ? path : `"${escaped}"`;
}
