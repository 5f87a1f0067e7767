/** An edit that cannot be made, or a file that cannot be read or written. Nothing was changed. */
export class EditError extends Error {
  override readonly name = "EditError";

  constructor(
    /** The message without the place. */
    readonly reason: string,
    readonly location?: { readonly file: string; readonly line: number; readonly column: number },
  ) {
    super(location ? `${location.file}:${location.line}:${location.column}: ${reason}` : reason);
  }
}
