/** Unwinds the parser. It never leaves this package: `parse` returns it as a value. */
export class SyntaxFault extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}
