/** A file or directory that was added, edited or deleted. A move is two of these. */
export interface ChangedFile {
  readonly path: string;
  /** Gives the earlier text: `null` if the file is new, and `undefined` if the text is not known. */
  readonly before: () => string | null | undefined;
}
