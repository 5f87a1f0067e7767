import type { Diagnostic, Severity } from "@deplark/bazel";

/** How many diagnostics with the very same message are shown. */
const MOST_REPEATS = 3;

/** How many diagnostics with the same code are shown. Each error may need a fix of its own. */
const MOST_OF_A_CODE: Readonly<Record<Severity, number>> = { error: 20, warning: 10, note: 5 };

/** Diagnostics that were left out because they are like one that is shown. */
export interface Fold {
  readonly count: number;
  /** Whether they all have the message of the shown one, and not only its code. */
  readonly isRepeat: boolean;
}

export interface Shown {
  readonly diagnostic: Diagnostic;
  readonly folds: readonly Fold[];
}

/** Keeps the first few diagnostics of each cause. The last of those carries a count of the others. */
export function foldDiagnostics(diagnostics: readonly Diagnostic[]): Shown[] {
  const all = diagnostics.map((diagnostic) => ({ diagnostic, folds: [] }));
  const distinct = foldBy(all, true, () => MOST_REPEATS);
  return foldBy(distinct, false, (severity) => MOST_OF_A_CODE[severity]);
}

function foldBy(
  all: readonly Shown[],
  isRepeat: boolean,
  limitOf: (severity: Severity) => number,
): Shown[] {
  const groups = new Map<string, Shown[]>();
  const groupOf = ({ diagnostic: { severity, code, message } }: Shown): Shown[] => {
    const key = `${severity} ${code} ${isRepeat ? message : ""}`;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    return group;
  };
  const places = all.map((each) => groupOf(each).push(each));
  return all.flatMap((each, index) => {
    const group = groupOf(each);
    const limit = limitOf(each.diagnostic.severity);
    const place = places[index] ?? 0;
    // A count would take as much room as the one diagnostic that it replaced.
    if (place < limit || group.length <= limit + 1) return each;
    if (place > limit) return [];
    const hidden = group.slice(limit);
    const count = hidden
      .flatMap(({ folds }) => folds)
      .reduce((sum, fold) => sum + fold.count, hidden.length);
    return { ...each, folds: [...each.folds, { count, isRepeat }] };
  });
}
