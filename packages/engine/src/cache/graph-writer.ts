import { Trace } from "@deplark/bazel";
import { type Graph, inputsOf } from "./snapshot.ts";

/** Stands for a node of the earlier run's graph, with all that is below it there. */
export class OldTrace extends Trace {
  constructor(readonly node: number) {
    super();
  }
}

/** Numbers the traces of a run, and the nodes of the earlier graph that they lead to. */
export class GraphWriter {
  private readonly ends: number[] = [];
  private readonly inputs: number[] = [];
  private readonly numbers: Int32Array;

  /** `successors` has, by its old number, each trace of this run that takes the place of a node. */
  constructor(
    private readonly old: Graph,
    private readonly successors: readonly (Trace | undefined)[],
  ) {
    this.numbers = new Int32Array(old.ends.length).fill(-1);
  }

  add(trace: Trace): number {
    if (trace instanceof OldTrace) return this.addOld(trace.node);
    if (trace.id < 0) trace.id = this.append(trace.inputs.map((input) => this.add(input)));
    return trace.id;
  }

  addOld(node: number): number {
    let number = this.numbers[node] ?? -1;
    if (number < 0) {
      const successor = this.successors[node];
      number = successor
        ? this.add(successor)
        : this.append(inputsOf(this.old, node).map((input) => this.addOld(input)));
      this.numbers[node] = number;
    }
    return number;
  }

  /** The new number of an old node, or -1 if nothing that was added leads to it. */
  numberOf(node: number): number {
    return this.numbers[node] ?? -1;
  }

  graph(): Graph {
    return { ends: Uint32Array.from(this.ends), inputs: Uint32Array.from(this.inputs) };
  }

  private append(inputs: Iterable<number>): number {
    for (const input of inputs) this.inputs.push(input);
    return this.ends.push(this.inputs.length) - 1;
  }
}
