import { diffArrays } from "diff";

/** A line of either text, with the sign that a patch gives it. */
export type SignedLine = readonly [sign: " " | "-" | "+", line: string];

/** The time of a diff grows with the square of the differences, so larger ones are made in parts. */
const MAX_DIFFERENCES = 200;

/** Beyond this, two texts without a line to divide them at are shown as wholly different. */
const MAX_UNDIVIDED = 2000;

export function compareLines(before: string[], after: string[]): SignedLine[] {
  const near = diffLines(before, after, MAX_DIFFERENCES);
  if (near) return near;
  const anchor = anchorOf(before, after);
  if (!anchor) {
    return (
      diffLines(before, after, MAX_UNDIVIDED) ?? [...signed("-", before), ...signed("+", after)]
    );
  }
  const [old, fresh] = anchor;
  return [
    ...compareLines(before.slice(0, old), after.slice(0, fresh)),
    ...signed(" ", before.slice(old, old + 1)),
    ...compareLines(before.slice(old + 1), after.slice(fresh + 1)),
  ];
}

function diffLines(
  before: string[],
  after: string[],
  maxEditLength: number,
): SignedLine[] | undefined {
  return diffArrays(before, after, { maxEditLength })?.flatMap(({ added, removed, value }) =>
    signed(added ? "+" : removed ? "-" : " ", value),
  );
}

function signed(sign: SignedLine[0], lines: readonly string[]): SignedLine[] {
  return lines.map((line) => [sign, line]);
}

/** The indexes of the middle one of the lines that each text has exactly once. */
function anchorOf(
  before: readonly string[],
  after: readonly string[],
): [number, number] | undefined {
  const [inBefore, inAfter] = [uniqueLines(before), uniqueLines(after)];
  const anchors = [...inBefore].flatMap(([line, old]): [number, number][] => {
    const fresh = inAfter.get(line);
    return old === undefined || fresh === undefined ? [] : [[old, fresh]];
  });
  return anchors[anchors.length >> 1];
}

/** Each line with its index, or with `undefined` if it is repeated. */
function uniqueLines(lines: readonly string[]): Map<string, number | undefined> {
  const indexes = new Map<string, number | undefined>();
  lines.forEach((line, index) => indexes.set(line, indexes.has(line) ? undefined : index));
  return indexes;
}
