import type { Analyzer } from "../contract/analyzer.ts";

/** Gets some analyzers ready to read. Planning is synchronous, so this comes before it. */
export async function loadAnalyzers(analyzers: readonly Analyzer[]): Promise<void> {
  for (const analyzer of analyzers) await analyzer.load?.();
}
