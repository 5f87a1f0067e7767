import type { MessagePort } from "node:worker_threads";
import type { Observation } from "@deplark/engine";

export interface WorkerData {
  readonly root: string;
  /** Takes a `Batch` and gives back a `BatchResult`. */
  readonly port: MessagePort;
}

/** Some sources of one language, to be read by whichever thread claims them first. */
export interface Batch {
  readonly id: number;
  readonly language: string;
  readonly paths: string[];
  readonly earlier: (Observation | undefined)[];
  /** One number in shared memory, which is 0 until the batch is claimed. */
  readonly claimed: Int32Array;
}

export interface BatchResult {
  readonly id: number;
  readonly observations: readonly Observation[];
}

export function claim({ claimed }: Batch): boolean {
  return Atomics.exchange(claimed, 0, 1) === 0;
}
