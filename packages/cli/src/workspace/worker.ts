import { on } from "node:events";
import { workerData } from "node:worker_threads";
import { loadAnalyzers, observeSource } from "@deplark/engine";
import { ANALYZERS } from "../analyzers.ts";
import { type Batch, type BatchResult, claim, type WorkerData } from "./batch.ts";

/** Reads sources for `ReaderPool`, on a thread of its own. */
export default async function readBatches(): Promise<void> {
  const { root, port }: WorkerData = workerData;
  for await (const [message] of on(port, "message")) {
    const batch: Batch = message;
    const analyzer = ANALYZERS.find(({ name }) => name === batch.language);
    if (!analyzer || !claim(batch)) continue;
    await loadAnalyzers([analyzer]);
    const observations = batch.paths.map((path, index) =>
      observeSource(root, analyzer, path, batch.earlier[index]),
    );
    port.postMessage({ id: batch.id, observations } satisfies BatchResult);
  }
}
