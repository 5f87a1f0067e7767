export const CARRIAGE_RETURNS = "the lines end in CR alone, so Go reads the file as one line";

export function hasOnlyCarriageReturns(text: string): boolean {
  return !text.includes("\n") && text.trimEnd().includes("\r");
}
