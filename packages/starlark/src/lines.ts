/** A place in a file. Lines and columns count from 1, and columns count UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A position in a file whose path is relative to the workspace root. */
export interface Location extends Position {
  readonly file: string;
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** Maps offsets to lines. It reads the text only as far as it is asked about. */
export class Lines {
  private readonly starts = [0];
  private readonly lineEnd: string;

  constructor(private readonly text: string) {
    // A CR alone ends a line only in a text that has no LF.
    this.lineEnd = text.includes("\n") ? "\n" : "\r";
  }

  position(offset: number): Position {
    for (let last = this.starts.at(-1) ?? 0; last <= offset;) {
      last = this.text.indexOf(this.lineEnd, last) + 1 || Infinity;
      this.starts.push(last);
    }
    let low = 0;
    let high = this.starts.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (this.starts[low] ?? 0) + 1 };
  }
}

export function locate(file: { path: string; lines: Lines }, offset: number): Location {
  return { file: file.path, ...file.lines.position(offset) };
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The offset of the `\n` that ends the line, or the end of the text. */
export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}

/** Whether only white space stands before `offset` on its line. */
export function startsLine(text: string, offset: number): boolean {
  return text.slice(lineStart(text, offset), offset).trim() === "";
}

/** The white space that begins the line holding `offset`. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? "";
}
