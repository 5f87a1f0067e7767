import { memoize, Trace } from "@deplark/bazel";
import type { Recorder } from "./recorder.ts";
import { type Answers, inputsOf, observationAt, type Table, type Work } from "./snapshot.ts";

/** An answer in JSON, with what it was computed from. */
export interface Loan {
  readonly text: string | undefined;
  readonly trace: Trace | undefined;
}

/**
 * Gives a run on a few directories the answers of a whole run. It checks only the files behind the
 * answers that are asked for, since checking every file would cost as much as a whole run.
 */
export class Lender {
  /** For each node that is an observation or an answer, its columns and its place in them. */
  private readonly columns: (Table | Answers | undefined)[];
  private readonly places: Uint32Array;
  /** This run's trace for each node checked so far, or `null` if the node is stale. */
  private readonly traces = new Map<number, Trace | null>();

  /** `given` finds an answer that this run has already given. */
  constructor(
    tables: readonly Table[],
    private readonly work: Work,
    private readonly recorder: Recorder,
    private readonly given: (kind: string, key: string) => Loan | undefined,
  ) {
    this.columns = new Array(work.graph.ends.length);
    this.places = new Uint32Array(work.graph.ends.length);
    for (const columns of [...tables, ...work.answers]) {
      columns.node.forEach((node, at) => {
        if (node < 0) return;
        this.columns[node] = columns;
        this.places[node] = at;
      });
    }
  }

  lend(kind: string, key: string): Loan | undefined {
    const node = this.nodesOf(kind).get(key);
    if (node === undefined || !this.traceOf(this.work.foundation)) return undefined;
    const trace = this.traceOf(node);
    const answers = this.columns[node];
    if (!trace || !answers || !("texts" in answers)) return undefined;
    return { text: answers.texts[this.places[node] ?? 0], trace };
  }

  private readonly nodesOf = memoize((kind: string) => {
    const answers = this.work.answers.find((each) => each.kind === kind);
    return new Map(answers?.keys.map((key, at) => [key, answers.node[at]]));
  });

  private traceOf(node: number): Trace | undefined {
    let trace = this.traces.get(node);
    if (trace === undefined) this.traces.set(node, (trace = this.check(node) ?? null));
    return trace ?? undefined;
  }

  private check(node: number): Trace | undefined {
    const columns = this.columns[node];
    const at = this.places[node] ?? 0;
    if (columns && "question" in columns) {
      return this.recorder.adopt(
        columns.question,
        columns.paths[at] ?? "",
        observationAt(columns, at),
      );
    }
    const own = columns && this.given(columns.kind, columns.keys[at] ?? "");
    if (own) return own.text === columns.texts[at] ? own.trace : undefined;

    const inputs: Trace[] = [];
    for (const input of inputsOf(this.work.graph, node)) {
      const trace = this.traceOf(input);
      if (!trace) return undefined;
      inputs.push(trace);
    }
    return new Trace(inputs);
  }
}
