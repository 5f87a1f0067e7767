import { Invalid } from "@deplark/engine";
import { parseConstraint } from "./constraint.ts";

export interface Fault {
  readonly offset: number;
  readonly message: string;
}

const GO_BUILD = /^\/\/go:build(?:\s+|$)/;
const PLUS_BUILD = /^\/\/\s*\+build(?:\s+|$)/;

/**
 * Finds the build constraint among the comments that open a file. As in `go/build`, a `//go:build`
 * line wins, and the older `// +build` lines count only above an empty line and any block comment.
 */
export function readConstraint(opening: string): { constraint?: string; fault?: Fault } {
  if (!opening.includes("build")) return {};
  const older: string[] = [];
  let counted = 0;
  let found: string | undefined;
  let [offset, isInBlock, hasSeenBlock] = [0, false, false];

  const lines = opening.split("\n");
  for (const [index, whole] of lines.entries()) {
    const line = whole.trim();
    if (!isInBlock && GO_BUILD.test(line)) {
      if (found !== undefined) return { fault: { offset, message: "a second //go:build line" } };
      found = line.replace(GO_BUILD, "");
      const parsed = parseConstraint(found);
      if (parsed instanceof Invalid) {
        return { fault: { offset, message: `malformed //go:build line: ${parsed.reason}` } };
      }
    }
    // The last piece is the start of the line that holds the first token.
    if (line === "" && !hasSeenBlock && index < lines.length - 1) counted = older.length;
    if (PLUS_BUILD.test(line)) older.push(fromPlusBuild(line.replace(PLUS_BUILD, "")));
    hasSeenBlock ||= line.startsWith("/*");
    isInBlock = endsInBlock(line, isInBlock);
    offset += whole.length + 1;
  }
  const terms = older.slice(0, counted).map((each) => (counted > 1 ? `(${each})` : each));
  return { constraint: found ?? (terms.join(" && ") || undefined) };
}

function endsInBlock(line: string, startsInBlock: boolean): boolean {
  let isInBlock = startsInBlock;
  for (let index = 0; index < line.length; index++) {
    if (!isInBlock && line.startsWith("//", index)) break;
    if (!line.startsWith(isInBlock ? "*/" : "/*", index)) continue;
    isInBlock = !isInBlock;
    index++;
  }
  return isInBlock;
}

/** In the older syntax a space means "or" and a comma "and". Go reads a bad term as `ignore`. */
export function fromPlusBuild(text: string): string {
  const termOf = (term: string): string => (/^!?[\p{L}\p{N}_.]+$/u.test(term) ? term : "ignore");
  return text
    .split(/\s+/)
    .map((clause) => clause.split(",").map(termOf).join(" && "))
    .join(" || ");
}
