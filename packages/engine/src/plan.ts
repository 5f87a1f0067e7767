import type { Diagnostic } from "@deplark/bazel";
import type { Location, Splice } from "@deplark/starlark";
import type { ImportSite } from "./contract/facts.ts";
import { CONFIGURATION } from "./settings/configuration.ts";

/** What a run would change, and what it has to say. It is plain data. */
export interface Plan {
  /** In order of path. */
  readonly files: readonly FileChange[];
  /** In order of place. */
  readonly diagnostics: readonly Diagnostic[];
  readonly coverage: Coverage;
  /** Only in a plan that has been written under a check. */
  readonly verification?: Verification;
}

/** The check that a plan was held against. */
export interface Verification {
  readonly command: string;
  /** Whether the check reached a verdict on every removal. */
  readonly isComplete: boolean;
  /** If it did not, the end of the check's last output. */
  readonly output?: string;
}

/** How much of the workspace a run looked at. */
export interface Coverage {
  /** The number of rules whose deps were compared with their imports. */
  readonly checked: number;
  /** The calls that name sources in one of deplark's languages, and that were not checked. */
  readonly passedOver: readonly PassedOver[];
}

export interface PassedOver {
  /** The function that the BUILD file calls. */
  readonly kind: string;
  readonly count: number;
  /** Why the calls were passed over, with the flag or setting that brings them in if there is one. */
  readonly reason: string;
}

export interface FileChange {
  /** Relative to the workspace root. */
  readonly path: string;
  /** `null` for a new file. */
  readonly before: string | null;
  readonly after: string;
  /** The splices that turn `before` into `after`. */
  readonly edits: readonly Splice[];
  readonly rules: readonly RuleChange[];
}

export interface RuleChange {
  /** Labels are in their shortest absolute spelling. */
  readonly label: string;
  /** The function that the BUILD file calls. */
  readonly kind: string;
  readonly location: Location;
  readonly action: "updated" | "created" | "deleted";
  readonly added: readonly AddedEntry[];
  readonly removed: readonly ChangedEntry[];
  /** The entries that got a `# keep`, because a check failed without them. */
  readonly kept?: readonly KeptEntry[];
}

export interface KeptEntry extends ChangedEntry {
  /** The text after `# keep:`. */
  readonly reason: string;
}

export interface ChangedEntry {
  readonly label: string;
  /** The argument of the call that holds it. */
  readonly attribute: string;
  /** The `select()` keys that it stands under. None means always. */
  readonly conditions: readonly string[];
}

export interface AddedEntry extends ChangedEntry {
  /** The imports that need it. */
  readonly imports: readonly ImportSite[];
  /** If only the workspace's other rules show that the label provides them, the number of those. */
  readonly learntFrom?: number;
}

export function hasErrors({ diagnostics }: Pick<Plan, "diagnostics">): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** Whether the plan is empty because the configuration could not be understood. */
export function isMisconfigured({ diagnostics }: Pick<Plan, "diagnostics">): boolean {
  return diagnostics.some(({ code }) => code === CONFIGURATION);
}

/** In order of place, and each once, however many rules ran into it. */
export function arrange(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const key = JSON.stringify([diagnostic.location, diagnostic.message]);
    if (!unique.has(key)) unique.set(key, diagnostic);
  }
  return [...unique.values()].sort(({ location: a }, { location: b }) => {
    if (a.file !== b.file) return a.file < b.file ? -1 : 1;
    return a.line - b.line || a.column - b.column;
  });
}

export const EMPTY_PLAN: Plan = {
  files: [],
  diagnostics: [],
  coverage: { checked: 0, passedOver: [] },
};
