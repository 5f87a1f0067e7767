import { createHash, hash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { attempt, MEBIBYTE, readFile, temporaryPath } from "@deplark/bazel";
import type { Plan } from "../plan.ts";
import type { Observation, Observations } from "./observation.ts";

/** What one run leaves for the next. */
export interface Snapshot {
  readonly observations: Observations;
  /** The plan, with a digest of the flags and variables that led to it. A volatile run stores none. */
  readonly result?: { readonly request: string; readonly plan: Plan };
}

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

/** Columns of strings load several times faster than as many objects. */
type Table = { readonly question: string; readonly paths: string[] } & {
  readonly [Field in keyof Observation]: string[];
};
type Stored = Pick<Snapshot, "result"> & { readonly root: string; readonly tables: Table[] };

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
    if (!stored) return undefined;
    const isOwn = stored.root === this.place.root;
    const tables = stored.tables.map((table) => [table.question, fromTable(table, isOwn)] as const);
    return { observations: new Map(tables), result: stored.result };
  }

  /** Replaces the file in one step, so that runs at the same time each see a whole one. */
  save({ observations, result }: Snapshot): void {
    const tables = [...observations].map(([question, table]) => toTable(question, table));
    const payload = serialize({ root: this.place.root, tables, result } satisfies Stored);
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

function toTable(question: string, table: ReadonlyMap<string, Observation>): Table {
  const rows = [...table.values()];
  return {
    question,
    paths: [...table.keys()],
    stamp: rows.map(({ stamp }) => stamp),
    digest: rows.map(({ digest }) => digest),
    answer: rows.map(({ answer }) => answer),
  };
}

/**
 * Reads a table back. Stamps are dropped if they come from another checkout, where `stat` gave
 * other values.
 */
function fromTable(table: Table, withStamps: boolean): Map<string, Observation> {
  const rows = new Map<string, Observation>();
  table.paths.forEach((path, row) => {
    const stamp = withStamps ? (table.stamp[row] ?? "") : "";
    rows.set(path, { stamp, digest: table.digest[row] ?? "", answer: table.answer[row] ?? "" });
  });
  return rows;
}
