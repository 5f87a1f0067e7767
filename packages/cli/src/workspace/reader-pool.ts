import { availableParallelism } from "node:os";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from "node:worker_threads";
import { memoize } from "@deplark/bazel";
import { type Analyzer, type Observation, observeSource, type Readers } from "@deplark/engine";
import { type Batch, type BatchResult, claim, type WorkerData } from "./batch.ts";
import { WORKER } from "./program.ts";

const BATCH_SIZE = 64;
/** A thread takes about as long to start as a thousand files take to read. */
const BATCHES_PER_THREAD = 16;
/** More threads do not help, because the main thread becomes the bottleneck. */
const MAX_THREADS = 4;

interface Job {
  readonly batch: Batch;
  /** Whether the main thread has claimed it. */
  isOwn: boolean;
  observations: readonly Observation[] | undefined;
}

interface Queue {
  /** The job that is still being filled. */
  open: Job | undefined;
  /** The full jobs that the main thread has not tried to claim, in the order of their need. */
  readonly offered: Job[];
  readonly places: Map<string, readonly [job: Job, index: number]>;
}

/**
 * Reads sources on other threads, if there are enough sources to be worth it. The main thread never
 * waits. While a thread has the source that it needs, it reads other sources, and when none is left
 * it reads that source itself. A slow or failed thread therefore costs only time.
 */
export class ReaderPool implements Readers {
  private readonly jobs: Job[] = [];
  private readonly unsent: Batch[] = [];
  private readonly threads: { worker: Worker; port: MessagePort }[] = [];
  private readonly limit = Math.min(availableParallelism() - 1, MAX_THREADS);
  private readonly queueOf = memoize<Analyzer, Queue>(() => ({
    open: undefined,
    offered: [],
    places: new Map(),
  }));

  constructor(private readonly root: string) {}

  request(analyzer: Analyzer, path: string, earlier: Observation | undefined): void {
    // An analyzer that the workspace defines exists only on this thread.
    if (WORKER === undefined || this.limit < 1 || analyzer.fingerprint !== undefined) return;
    const queue = this.queueOf(analyzer);
    const job = (queue.open ??= this.newJob(analyzer));
    queue.places.set(path, [job, job.batch.paths.length]);
    job.batch.earlier.push(earlier);
    if (job.batch.paths.push(path) < BATCH_SIZE) return;
    queue.open = undefined;
    queue.offered.push(job);
    this.send(job.batch, WORKER);
  }

  take(analyzer: Analyzer, path: string): Observation | undefined {
    const [job, index = 0] = this.queueOf(analyzer).places.get(path) ?? [];
    if (job && !job.observations) job.isOwn ||= claim(job.batch);
    while (job && !job.observations && !job.isOwn) {
      this.receive();
      if (!job.observations && !this.readLastJob(analyzer)) break;
    }
    return job?.observations?.[index];
  }

  close(): void {
    for (const { worker, port } of this.threads) {
      port.close();
      void worker.terminate();
    }
  }

  /**
   * Reads the last job in the queue, which no thread is about to take. Gives false if there is
   * none.
   */
  private readLastJob(analyzer: Analyzer): boolean {
    const job = this.queueOf(analyzer).offered.pop();
    if (!job) return false;
    if (!claim(job.batch)) return true;
    const { paths, earlier } = job.batch;
    job.isOwn = true;
    job.observations = paths.map((path, at) =>
      observeSource(this.root, analyzer, path, earlier[at]),
    );
    return true;
  }

  private newJob({ name: language }: Analyzer): Job {
    const claimed = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const batch = { id: this.jobs.length, language, paths: [], earlier: [], claimed };
    const job = { batch, isOwn: false, observations: undefined };
    this.jobs.push(job);
    return job;
  }

  private send(batch: Batch, script: string): void {
    const { threads, unsent } = this;
    const wanted = Math.min(Math.floor(this.jobs.length / BATCHES_PER_THREAD), this.limit);
    if (threads.length < wanted) this.start(script);
    unsent.push(batch);
    if (threads.length === 0) return;
    for (const each of unsent.splice(0)) threads[each.id % threads.length]?.port.postMessage(each);
  }

  private start(script: string): void {
    const { port1: port, port2 } = new MessageChannel();
    const workerData: WorkerData = { root: this.root, port: port2 };
    const worker = new Worker(script, { workerData, transferList: [port2] });
    // The main thread meets the same fault when it reads the file, and reports it then.
    worker.on("error", () => undefined);
    this.threads.push({ worker, port });
  }

  private receive(): void {
    for (const { port } of this.threads) {
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
        const { id, observations }: BatchResult = next.message;
        const job = this.jobs[id];
        if (job) job.observations = observations;
      }
    }
  }
}
