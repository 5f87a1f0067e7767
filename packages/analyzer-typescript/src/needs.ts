import { type Need, type Resolution, weakNeeds } from "@deplark/engine";

export const NOTHING: Resolution = { kind: "resolved", needs: [] };

export function needing(needs: readonly Need[]): Resolution {
  return { kind: "resolved", needs };
}

export function blockedBy(path: string): Resolution {
  return { kind: "blocked", reason: `${path} could not be read` };
}

/** Takes the first resolution. The deps that the others need stay if they are listed, but are not added. */
export function preferring([first, ...others]: readonly Resolution[]): Resolution | undefined {
  if (first?.kind !== "resolved" || others.length === 0) return first;
  return needing([...first.needs, ...others.flatMap(weakNeeds)]);
}
