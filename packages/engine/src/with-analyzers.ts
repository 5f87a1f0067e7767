import type { Analyzer } from "./analyzer.ts";

const loaded = new WeakSet<Analyzer>();

class NotLoaded extends Error {
  constructor(readonly analyzer: Analyzer) {
    super(`the ${analyzer.name} analyzer was used outside withAnalyzers`);
  }
}

/** Interrupts the work of `withAnalyzers` if the analyzer cannot read yet. */
export function requireLoaded(analyzer: Analyzer): void {
  if (analyzer.load && !loaded.has(analyzer)) throw new NotLoaded(analyzer);
}

/**
 * Runs work that may read sources. Planning is synchronous and learns only on its way which
 * languages it needs, so it is stopped at the first file of an analyzer that has to load, and run
 * again afterwards. A `Workspace` remembers what it has read, which makes the second start cheap.
 */
export async function withAnalyzers<Result>(work: () => Result): Promise<Result> {
  for (;;) {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      await error.analyzer.load?.();
      loaded.add(error.analyzer);
    }
  }
}
