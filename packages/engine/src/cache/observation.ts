import { hash } from "node:crypto";
import { type Stats, statSync } from "node:fs";
import { attempt, decodeText, MEBIBYTE, type Outcome, readFile, unreadable } from "@deplark/bazel";
import type { Analyzer } from "../contract/analyzer.ts";
import type { Facts } from "../contract/facts.ts";
import { HEAD_BYTES, linesOf } from "../text/source-head.ts";
import { MAX_SOURCE_BYTES } from "../text/source-text.ts";

/** What a run learned by asking one question about one path. */
export interface Observation {
  /**
   * The answer holds for as long as `stat` gives this stamp. It is empty if the file changed too
   * recently to tell.
   */
  readonly stamp: string;
  /** A digest of a source's bytes. If it matches, the answer holds in another checkout too. */
  readonly digest: string;
  /** The answer as text, such as a source's facts in JSON. Runs with equal answers have equal plans. */
  readonly answer: string;
}

/** The coarsest clock of a file system ticks every two seconds. */
const CLOCK_TICK_MS = 2000;

/** One buffer for all reads. Allocating one for each source would cost as much as reading it. */
const SCRATCH = Buffer.allocUnsafeSlow(MEBIBYTE);

export function digestOf(content: string | Buffer): string {
  return hash("sha256", content, "base64url");
}

/**
 * A file that changed within the last tick of the clock gets no stamp, since it could change again
 * and keep its times.
 */
function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats, askedAt: number): string {
  if (Math.max(mtimeMs, ctimeMs) + CLOCK_TICK_MS >= askedAt) return "";
  return [ino, size, Math.floor(mtimeMs), Math.floor(ctimeMs)].join();
}

export function stampAt(path: string): string {
  const now = Date.now();
  const stats = attempt(() => statSync(path));
  return stats.ok ? stampOf(stats.value, now) : "";
}

/** Whether `stat` alone shows that an observation of the path still holds. */
export function isCurrent({ stamp }: Observation, path: string): boolean {
  return stamp !== "" && stamp === stampAt(path);
}

export type StampedFile =
  | { readonly ok: true; readonly value: Buffer; readonly stamp: string }
  | { readonly ok: false; readonly reason: string };

export function readStamped(
  path: string,
  limit: number,
  scratch?: Buffer,
  head?: number,
): StampedFile {
  const now = Date.now();
  const file = readFile(path, limit, scratch, head);
  if (!file.ok) return file;
  return { ok: true, value: file.value.bytes, stamp: stampOf(file.value.stats, now) };
}

/** Reads a source, and analyzes it unless its bytes are those of an earlier observation. */
export function observeSource(
  root: string,
  analyzer: Analyzer,
  path: string,
  earlier: Observation | undefined,
): Observation {
  const head =
    analyzer.readHead && readStamped(`${root}/${path}`, MAX_SOURCE_BYTES, SCRATCH, HEAD_BYTES);
  const early = head?.ok && analyzer.readHead?.(path, linesOf(head.value));
  // Reading a head again takes no longer than a digest of it would.
  if (early)
    return { stamp: head.stamp, digest: "", answer: JSON.stringify({ ok: true, value: early }) };

  const file = readStamped(`${root}/${path}`, MAX_SOURCE_BYTES, SCRATCH);
  if (!file.ok) {
    const failure: Outcome<Facts> = { ok: false, diagnostic: unreadable(path, file.reason) };
    return { stamp: "", digest: "", answer: JSON.stringify(failure) };
  }
  const { stamp } = file;
  const digest = digestOf(file.value);
  if (digest === earlier?.digest) return { stamp, digest, answer: earlier.answer };

  const facts: Outcome<Facts> = { ok: true, value: analyzer.read(path, decodeText(file.value)) };
  return { stamp, digest, answer: JSON.stringify(facts) };
}
