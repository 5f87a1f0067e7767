// Records what each remembered value was computed from, so that a later run can tell whether it holds.

/** A question that was asked of the disk, or a computation with the traces of all that it read. */
export class Trace {
  /** The computation that last listed this trace, which need not list it again. */
  reader = 0;
  /** The trace's number in the cache that is being written, or -1. */
  id = -1;

  constructor(readonly inputs: readonly Trace[] = NONE) {}
}

const NONE: readonly Trace[] = [];

/** The trace of a computation that must run again in every run, and of all that read its value. */
export const UNREPEATABLE = new Trace();

/** A value, with a trace unless nothing on disk bears on it. */
export interface Traced<Value> {
  readonly value: Value;
  readonly trace: Trace | undefined;
}

/** What the running computations have read so far, the innermost last. */
const reads: Trace[] = [];
let running = 0;
let started = 0;

/** Says that the running computation, if there is one, has read something. */
export function dependOn(trace: Trace | undefined): void {
  if (trace === undefined || running === 0 || trace.reader === running) return;
  trace.reader = running;
  reads.push(trace);
}

/** Says that the running computation has an effect, such as a report, or asks another program. */
export function markUnrepeatable(): void {
  dependOn(UNREPEATABLE);
}

/**
 * Runs a computation, and gives its trace. The caller does not depend on it unless it says so.
 * If the computation reads just what `likely` did, it shares that trace, which saves much memory.
 */
export function traced<Key, Value>(
  compute: (key: Key) => Value,
  key: Key,
  likely?: Trace,
): Traced<Value> {
  const outer = running;
  const start = reads.length;
  running = ++started;
  try {
    const value = compute(key);
    return { value, trace: traceOfReads(start, likely) };
  } catch (error) {
    // A caller that catches the error has learnt it from the same reads.
    const trace = traceOfReads(start);
    running = outer;
    dependOn(trace);
    throw error;
  } finally {
    running = outer;
  }
}

function traceOfReads(start: number, likely?: Trace): Trace | undefined {
  if (reads.length <= start + 1) return reads.length === start ? undefined : reads.pop();
  if (
    likely?.inputs.length === reads.length - start &&
    likely.inputs.every((input, at) => input === reads[start + at])
  ) {
    reads.length = start;
    return likely;
  }
  const inputs = reads.splice(start);
  return inputs.includes(UNREPEATABLE) ? UNREPEATABLE : new Trace(inputs);
}
