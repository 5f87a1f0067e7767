import type { Label } from "@deplark/bazel";
import type { Need, Resolution } from "@deplark/engine";

export const NOTHING: Resolution = { kind: "resolved", needs: [] };

export const needing = (need: Need): Resolution => ({ kind: "resolved", needs: [need] });

/** Any of the labels satisfies the import, and none of them is added. */
export const metBy = (alternatives: readonly Label[]): Resolution =>
  needing({ providers: [], alternatives });

export const labelsOf = (items: readonly { label: Label }[]): Label[] =>
  items.map(({ label }) => label);
