import type { Row } from "./rows.ts";
import { inputsOf, type Work } from "./snapshot.ts";

/** An answer of the earlier run. */
export interface OldAnswer {
  readonly kind: string;
  readonly key: string;
  readonly text: string;
  readonly node: number;
}

const [HOLDS, SUSPECT, STALE] = [0, 1, 2];

/** Tells which of the things that an earlier run computed still hold, given the changed observations. */
export class EarlierWork {
  readonly answers = new Map<string, Map<string, OldAnswer>>();
  private readonly answerAt = new Map<number, OldAnswer>();
  /** A node is suspect if something below it has changed, until it is known whether that matters. */
  private readonly states: Uint8Array;

  /** `answerNow` gives the text that an answer has in this run, if it can tell. */
  constructor(
    readonly work: Work,
    changed: readonly Row[],
    private readonly answerNow: (answer: OldAnswer) => string | undefined,
  ) {
    const { ends, inputs } = work.graph;
    const states = (this.states = new Uint8Array(ends.length));
    for (const { node } of changed) if (node >= 0) states[node] = STALE;
    for (let node = 0, edge = 0; node < ends.length; node++) {
      for (const end = ends[node] ?? 0; edge < end; edge++) {
        if (states[inputs[edge] ?? 0] !== HOLDS) states[node] = SUSPECT;
      }
    }
    for (const { kind, keys, texts, node: nodes } of work.answers) {
      const byKey = new Map<string, OldAnswer>();
      keys.forEach((key, at) => {
        const answer = { kind, key, text: texts[at] ?? "", node: nodes[at] ?? 0 };
        byKey.set(key, answer);
        if (states[answer.node] !== HOLDS) this.answerAt.set(answer.node, answer);
      });
      this.answers.set(kind, byKey);
    }
  }

  /** Whether a node is already known to hold. This computes nothing. */
  isSettled(node: number): boolean {
    return this.states[node] === HOLDS;
  }

  /** Whether all that a node read is still the same. This may compute other answers again. */
  inputsHold(node: number): boolean {
    return (
      this.isSettled(node) || inputsOf(this.work.graph, node).every((input) => this.holds(input))
    );
  }

  private holds(node: number): boolean {
    if (this.states[node] === SUSPECT) {
      const answer = this.answerAt.get(node);
      const holds = answer ? this.answerNow(answer) === answer.text : this.inputsHold(node);
      this.states[node] = holds ? HOLDS : STALE;
    }
    return this.states[node] === HOLDS;
  }
}
