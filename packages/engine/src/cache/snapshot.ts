import type { Plan } from "../plan.ts";
import type { Observation } from "./observation.ts";

/** What one run leaves for the next. It has columns, which load several times faster than objects. */
export interface Snapshot {
  readonly tables: readonly Table[];
  /** A run during which a file changed has none. */
  readonly work?: Work;
}

/** The observations that one question gave. `node` is the number of each in the graph, or -1. */
export type Table = {
  readonly question: string;
  readonly paths: string[];
  readonly node: number[];
} & { readonly [Field in keyof Observation]: string[] };

export function observationAt({ stamp, digest, answer }: Table, at: number): Observation {
  return { stamp: stamp[at] ?? "", digest: digest[at] ?? "", answer: answer[at] ?? "" };
}

/** What was computed from the observations. */
export interface Work {
  /** A digest of the flags and variables of the run. */
  readonly request: string;
  /** A run that asked another program has none. */
  readonly plan: Plan | undefined;
  readonly graph: Graph;
  /** The node of all that was read before planning began, on which every answer rests. */
  readonly foundation: number;
  readonly answers: readonly Answers[];
}

/**
 * Who read what. The inputs of node `n` are `inputs[ends[n - 1]]` up to `inputs[ends[n]]`, and all have
 * lower numbers than `n`. A node without inputs is an observation.
 */
export interface Graph {
  readonly ends: Uint32Array;
  readonly inputs: Uint32Array;
}

export function inputsOf({ ends, inputs }: Graph, node: number): Uint32Array {
  return inputs.subarray(ends[node - 1] ?? 0, ends[node]);
}

/** The kept answers of one function, in JSON. */
export interface Answers {
  readonly kind: string;
  readonly keys: string[];
  readonly texts: string[];
  readonly node: number[];
}
