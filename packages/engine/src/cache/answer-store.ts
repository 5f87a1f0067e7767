import { dependOn, lazy, Trace, type Traced, traced, UNREPEATABLE } from "@deplark/bazel";
import type { Plan } from "../plan.ts";
import type { Keeper, Kept } from "../workspace/keeper.ts";
import { EarlierWork, type OldAnswer } from "./earlier-work.ts";
import { GraphWriter, OldTrace } from "./graph-writer.ts";
import { Lender } from "./lender.ts";
import type { Recorder } from "./recorder.ts";
import { type Row, toTables } from "./rows.ts";
import type { Answers, Graph, Snapshot, Work } from "./snapshot.ts";

interface Answer<Value = unknown> extends Traced<Value> {
  /** The value in JSON, unless it may not be kept. */
  readonly text: string | undefined;
}

const NO_GRAPH: Graph = { ends: new Uint32Array(), inputs: new Uint32Array() };

/** Gives a run the answers of the one before that still hold, and collects those for the next. */
export class AnswerStore implements Keeper {
  private readonly earlier: EarlierWork | undefined;
  private readonly kinds = new Map<
    string,
    { answers: ReadonlyMap<string, Answer>; ask(key: string): Answer }
  >();
  private foundation = new Trace();
  private lender: (() => Lender | undefined) | undefined;

  /** `work` must be that of the same request, and `changed` what the recorder has found since. */
  constructor(
    private readonly recorder: Recorder,
    work: Work | undefined,
    changed: readonly Row[],
  ) {
    const answerNow = ({ kind, key }: OldAnswer): string | undefined =>
      this.kinds.get(kind)?.ask(key).text;
    const earlier = work && new EarlierWork(work, changed, answerNow);
    this.earlier = earlier?.isSettled(earlier.work.foundation) ? earlier : undefined;
  }

  /** Says that every answer rests on all that has been read so far, such as the root files. */
  layFoundation(): void {
    this.foundation = new Trace(this.recorder.used());
  }

  /**
   * Lets the run borrow from a whole run with the same request, which is loaded only when needed.
   * First ask for every answer that depends on the run's directories, so that a loan which rests on
   * a different answer is refused.
   */
  borrowFrom(load: () => Snapshot | undefined): void {
    this.lender = lazy(() => {
      const { tables = [], work } = load() ?? {};
      const given = (kind: string, key: string): Answer | undefined =>
        this.kinds.get(kind)?.answers.get(key);
      return work && new Lender(tables, work, this.recorder, given);
    });
  }

  stopBorrowing(): void {
    this.lender = undefined;
  }

  keep<Value>(kind: string, compute: (key: string) => Value): Kept<Value> {
    return this.answering(kind, compute, false);
  }

  share<Value>(kind: string, compute: (key: string) => Value): Kept<Value> {
    return this.answering(kind, compute, true);
  }

  private answering<Value>(
    kind: string,
    compute: (key: string) => Value,
    mayBorrow: boolean,
  ): Kept<Value> {
    const answers = new Map<string, Answer<Value>>();
    const olds = this.earlier?.answers.get(kind);
    const keptFor = (key: string): OldAnswer | undefined => {
      const old = olds?.get(key);
      return old && this.earlier?.inputsHold(old.node) ? old : undefined;
    };

    const answerFor = (key: string): Answer<Value> => {
      const old = keptFor(key);
      if (old)
        return { value: JSON.parse(old.text), text: old.text, trace: new OldTrace(old.node) };
      // If this run's own answer is stale, the whole run's is likely stale too, and not worth loading.
      const loan = mayBorrow && !olds?.has(key) ? this.lender?.()?.lend(kind, key) : undefined;
      if (loan?.text !== undefined) return { ...loan, value: JSON.parse(loan.text) };
      const { value, trace } = traced(compute, key);
      if (trace === UNREPEATABLE) return { value, text: undefined, trace };
      // An answer has a node of its own, at which a change below it can stop.
      return { value, text: JSON.stringify(value), trace: new Trace([trace ?? this.foundation]) };
    };

    function ask(key: string): Answer<Value> {
      let answer = answers.get(key);
      if (!answer) answers.set(key, (answer = answerFor(key)));
      return answer;
    }

    function get(key: string): Value {
      const { value, trace } = ask(key);
      dependOn(trace);
      return value;
    }

    this.kinds.set(kind, { answers, ask });
    return Object.assign(get, { isKept: (key: string) => keptFor(key) !== undefined });
  }

  /** What to leave for the next run. Earlier answers that this run had no use for stay if they hold. */
  snapshot(request: string, plan: Plan | undefined): Snapshot {
    const { rows, isTorn } = this.recorder;
    if (isTorn) return { tables: toTables(rows, ({ isUsed }) => (isUsed ? -1 : undefined)) };

    const writer = new GraphWriter(this.earlier?.work.graph ?? NO_GRAPH, this.successors());
    const kinds = new Set([...this.kinds.keys(), ...(this.earlier?.answers.keys() ?? [])]);
    const answers = [...kinds].map((kind): Answers => {
      const kept: Answers = { kind, keys: [], texts: [], node: [] };
      function add(key: string, text: string, node: number): void {
        kept.keys.push(key);
        kept.texts.push(text);
        kept.node.push(node);
      }
      const own = this.kinds.get(kind)?.answers;
      own?.forEach(({ text, trace }, key) => {
        if (text !== undefined && trace) add(key, text, writer.add(trace));
      });
      this.earlier?.answers.get(kind)?.forEach(({ text, node }, key) => {
        if (!own?.has(key) && this.earlier?.isSettled(node)) add(key, text, writer.addOld(node));
      });
      return kept;
    });
    const foundation = writer.add(this.foundation);
    const tables = toTables(rows, (row) => {
      const node = row.id >= 0 ? row.id : writer.numberOf(row.node);
      return node >= 0 || row.isUsed ? node : undefined;
    });
    return { tables, work: { request, plan, graph: writer.graph(), foundation, answers } };
  }

  /** The observations that this run has used, and the answers that it has computed again. */
  private successors(): Trace[] {
    const { earlier } = this;
    if (!earlier) return [];
    const successors = new Array<Trace>(earlier.work.graph.ends.length);
    for (const row of this.recorder.used()) if (row.node >= 0) successors[row.node] = row;
    for (const [kind, { answers }] of this.kinds) {
      answers.forEach(({ trace }, key) => {
        const old = earlier.answers.get(kind)?.get(key);
        if (old && trace && !(trace instanceof OldTrace)) successors[old.node] = trace;
      });
    }
    return successors;
  }
}
