import type { Need, Resolution } from "../contract/resolution.ts";

/** The needs of a resolution, changed so that they keep a listed dep but add none. */
export function weakNeeds(resolution: Resolution | undefined): Need[] {
  if (resolution?.kind === "unresolved" && resolution.file !== undefined) {
    return [{ providers: [], file: resolution.file }];
  }
  if (resolution?.kind !== "resolved") return [];
  return resolution.needs.map(({ providers, alternatives = [], file }) => {
    return { providers: [], alternatives: [...providers, ...alternatives], file };
  });
}
