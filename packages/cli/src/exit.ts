export const EXIT = { ok: 0, stale: 1, usage: 2, failed: 3 } as const;

/** A command line that cannot be carried out. Nothing has been written when it is thrown. */
export class UsageError extends Error {}
