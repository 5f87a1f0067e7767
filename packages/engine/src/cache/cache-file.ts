import { createHash, hash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { attempt, MEBIBYTE, readFile, temporaryPath } from "@deplark/bazel";
import type { Snapshot } from "./snapshot.ts";

export interface CachePlace {
  readonly directory: string;
  /** A text that changes whenever deplark does. */
  readonly program: string;
  readonly root: string;
  /**
   * Identifies the directories of the run. Each scope has its own file, so a small run loads
   * little.
   */
  readonly scope: string;
}

type Stored = Snapshot & { readonly root: string };

const NAME = /^[\da-f]{16}\.[\da-f]{16}\.cache$/;
const SEAL_BYTES = 32;
const MAX_FILES = 200;
const MAX_BYTES = 1024 * MEBIBYTE;

/**
 * The cache file for one scope of one workspace. A failure to read or write it only makes a run
 * slower.
 */
export class CacheFile {
  private readonly prefix: string;
  private readonly stem: string;

  constructor(private readonly place: CachePlace) {
    this.prefix = `${nameFor(place.scope)}.`;
    this.stem = join(place.directory, this.prefix + nameFor(place.root));
  }

  /**
   * Loads the snapshot. A checkout that has none starts from the newest snapshot of another
   * checkout.
   */
  load(): Snapshot | undefined {
    const stored = this.read(`${this.stem}.cache`) ?? this.read(this.newestOfScope());
    // In another checkout, `stat` gave other values.
    if (stored?.root !== this.place.root)
      for (const { stamp } of stored?.tables ?? []) stamp.fill("");
    return stored;
  }

  /** Replaces the file in one step, so that runs at the same time each see a whole one. */
  save(snapshot: Snapshot): void {
    const payload = serialize({ ...snapshot, root: this.place.root } satisfies Stored);
    const temporary = temporaryPath(this.place.directory);
    const saved = attempt(() => {
      fs.mkdirSync(this.place.directory, { recursive: true, mode: 0o700 });
      fs.writeFileSync(temporary, this.sealOf(payload), { flag: "wx" });
      fs.appendFileSync(temporary, payload);
      fs.renameSync(temporary, `${this.stem}.cache`);
    });
    if (saved.ok) this.prune();
    else attempt(() => fs.unlinkSync(temporary));
  }

  private read(path: string | undefined): Stored | undefined {
    const file = path === undefined ? undefined : readFile(path, MAX_BYTES);
    if (!file?.ok) return undefined;
    const { bytes } = file.value;
    const payload = bytes.subarray(SEAL_BYTES);
    return this.sealOf(payload).equals(bytes.subarray(0, SEAL_BYTES))
      ? deserialize(payload)
      : undefined;
  }

  /**
   * A digest of the payload and of this build of deplark. A file with any other seal is never
   * decoded.
   */
  private sealOf(payload: Buffer): Buffer {
    return createHash("sha256").update(this.place.program).update(payload).digest();
  }

  private newestOfScope(): string | undefined {
    return this.files(this.prefix)[0]?.path;
  }

  private prune(): void {
    let total = 0;
    for (const [index, { path, stats }] of this.files("").entries()) {
      total += stats.size;
      if (index >= MAX_FILES || total > MAX_BYTES) attempt(() => fs.unlinkSync(path));
    }
  }

  /**
   * Lists the cache files, newest first. Other files are left out, since the directory may hold
   * anything.
   */
  private files(prefix: string): { path: string; stats: fs.Stats }[] {
    const names = attempt(() => fs.readdirSync(this.place.directory));
    return (names.ok ? names.value : [])
      .filter((name) => name.startsWith(prefix) && NAME.test(name))
      .flatMap((name) => {
        const path = join(this.place.directory, name);
        const stats = attempt(() => fs.statSync(path));
        return stats.ok ? [{ path, stats: stats.value }] : [];
      })
      .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  }
}

function nameFor(text: string): string {
  return hash("sha256", text).slice(0, 16);
}
