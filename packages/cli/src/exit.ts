import { constants } from "node:os";

export const EXIT = { ok: 0, stale: 1, usage: 2, failed: 3 } as const;

/** A command line that cannot be carried out. Nothing has been written when it is thrown. */
export class UsageError extends Error {}

/** A signal stopped a run. The message says what state the workspace is in. */
export class Interruption extends Error {
  /** What a shell reports for a program that the signal ended. */
  readonly status: number;

  constructor(signal: NodeJS.Signals, message: string) {
    super(message);
    this.status = 128 + constants.signals[signal];
  }
}
