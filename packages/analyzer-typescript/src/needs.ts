import type { Need, Resolution } from "@deplark/engine";

export const NOTHING: Resolution = { kind: "resolved", needs: [] };

export function needing(needs: readonly Need[]): Resolution {
  return { kind: "resolved", needs };
}

export function blockedBy(path: string): Resolution {
  return { kind: "blocked", reason: `${path} could not be read` };
}

/** The needs of a resolution in a form that keeps the deps which meet them, and adds none. */
export function weakNeeds(resolution: Resolution | undefined): Need[] {
  if (resolution?.kind === "unresolved" && resolution.file !== undefined) {
    return [{ providers: [], file: resolution.file }];
  }
  if (resolution?.kind !== "resolved") return [];
  return resolution.needs.map(({ providers, alternatives = [], file }) => {
    return { providers: [], alternatives: [...providers, ...alternatives], file };
  });
}

/** The first resolution, which also keeps what the others need. */
export function preferring([first, ...others]: readonly Resolution[]): Resolution | undefined {
  if (first?.kind !== "resolved" || others.length === 0) return first;
  return needing([...first.needs, ...others.flatMap(weakNeeds)]);
}
