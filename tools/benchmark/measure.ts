import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface Job {
  readonly name: string;
  readonly directory: string;
  readonly command: readonly string[];
  /** The exit statuses of a run that did its work. A failure is not to pass for a fast run. */
  readonly statuses: readonly number[];
  /** Called before and after each run, outside the time. */
  readonly prepare?: () => void;
  readonly restore?: () => void;
}

export interface Sample {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  readonly peakMebibytes: number;
}

export interface Summary extends Sample {
  readonly fastest: number;
  readonly slowest: number;
}

/** Runs a job under GNU time, which alone can tell the peak memory of any program. */
export function runOnce(job: Job, scratch: string): Sample {
  job.prepare?.();
  const report = join(scratch, "time");
  const start = performance.now();
  const run = spawnSync("time", ["-q", "-o", report, "-f", "%U %S %M", ...job.command], {
    cwd: job.directory,
    stdio: ["ignore", "ignore", "pipe"],
    maxBuffer: Infinity,
  });
  const wallSeconds = (performance.now() - start) / 1000;
  job.restore?.();
  if (run.error) throw new Error(`cannot run GNU time in ${job.directory}: ${run.error.message}`);
  if (run.status === null || !job.statuses.includes(run.status)) {
    throw new Error(`"${job.name}" ended with status ${run.status}:\n${run.stderr.toString()}`);
  }
  const [user = NaN, system = NaN, peak = NaN] = readFileSync(report, "utf8")
    .split(" ")
    .map(Number);
  return { wallSeconds, cpuSeconds: user + system, peakMebibytes: peak / 1024 };
}

/**
 * Runs the jobs in turn, round after round, so that a slow minute falls on all of them. One more
 * round comes first and is not counted: it brings the files into memory.
 */
export function measure(jobs: readonly Job[], rounds: number, scratch: string): Map<Job, Summary> {
  const samples = new Map(jobs.map((job): [Job, Sample[]] => [job, []]));
  for (let round = 0; round <= rounds; round++) {
    console.error(round === 0 ? "Warming up" : `Round ${round} of ${rounds}`);
    for (const job of jobs) {
      const sample = runOnce(job, scratch);
      if (round > 0) samples.get(job)?.push(sample);
    }
  }
  return new Map([...samples].map(([job, taken]) => [job, summarize(taken)]));
}

function summarize(samples: readonly Sample[]): Summary {
  const walls = samples.map(({ wallSeconds }) => wallSeconds);
  return {
    wallSeconds: median(walls),
    fastest: Math.min(...walls),
    slowest: Math.max(...walls),
    cpuSeconds: median(samples.map(({ cpuSeconds }) => cpuSeconds)),
    peakMebibytes: Math.max(...samples.map(({ peakMebibytes }) => peakMebibytes)),
  };
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}
