import {
  type Attempt,
  dependOn,
  diskTree,
  type Entry,
  type FileTree,
  memoize,
  type Outcome,
} from "@deplark/bazel";
import type { Analyzer } from "../contract/analyzer.ts";
import type { Facts } from "../contract/facts.ts";
import {
  digestOf,
  isCurrent,
  type Observation,
  observeSource,
  readStamped,
  stampAt,
} from "./observation.ts";
import { fromTables, Row, type Rows } from "./rows.ts";
import type { Table } from "./snapshot.ts";

/** Observes sources before they are needed, as on other threads. */
export interface Readers {
  request(analyzer: Analyzer, path: string, earlier: Observation | undefined): void;
  /** Gives `undefined` if the source has not been read yet. The caller then reads it. */
  take(analyzer: Analyzer, path: string): Observation | undefined;
}

type Observed<Result> = readonly [result: Result, observation: Observation];
type Listing = Attempt<ReadonlyMap<string, Entry>>;

const WORTH_SAVING = 0.02;

const LIST = "list";
const REAL_PATH = "realPath";
const READ = "read ";

/**
 * Reads the disk, and records every question that a run asks of it. A plan depends on nothing else,
 * so the plan stays valid while each question has the same answer.
 */
export class Recorder {
  /** The observations of the earlier run, and those that this run has made. */
  readonly rows: Rows;
  /** Whether a file changed during the run, so that the run saw two versions of it. */
  isTorn = false;
  /** Whether some observation has a new stamp or digest. */
  isRefreshed = false;
  private observed = 0;
  private readonly changed: Row[] = [];
  private readonly disk: FileTree;
  private readonly factsQuestion = memoize(({ name, fingerprint = "" }: Analyzer) => {
    return `facts ${name} ${digestOf(fingerprint)}`;
  });

  constructor(
    private readonly root: string,
    earlier: readonly Table[],
    private readonly readers: Readers,
  ) {
    this.disk = diskTree(root);
    this.rows = fromTables(earlier);
  }

  readonly tree: FileTree = {
    list: (directory) => this.note(LIST, directory, this.list(directory)),
    read: (path, limit) => this.note(READ + limit, path, this.read(path, limit)),
    realPath: (path) => this.note(REAL_PATH, path, this.realPath(path)),
  };

  /** Says that the facts of a source will be needed. */
  expect(analyzer: Analyzer, path: string): void {
    const row = this.rowsOf(this.factsQuestion(analyzer)).get(path);
    if (row) row.isConfirmed ||= isCurrent(row, `${this.root}/${path}`);
    if (!row?.isConfirmed) this.readers.request(analyzer, path, row && observationOf(row));
  }

  facts(analyzer: Analyzer, path: string): Outcome<Facts> {
    const rows = this.rowsOf(this.factsQuestion(analyzer));
    let row = rows.get(path);
    if (!row?.isConfirmed) {
      row = this.put(
        rows,
        path,
        this.readers.take(analyzer, path) ?? observeSource(this.root, analyzer, path, row),
      );
    }
    return JSON.parse(use(row).answer);
  }

  /** Asks every question of the earlier run again, and gives the rows whose answers have changed. */
  async findChanges(analyzers: readonly Analyzer[]): Promise<Row[]> {
    for (const [question, rows] of this.rows) {
      const analyzer = analyzers.find((each) => this.factsQuestion(each) === question);
      for (const [path, row] of rows) {
        row.isConfirmed ||= isCurrent(row, `${this.root}/${path}`);
        if (row.isConfirmed) continue;
        if (analyzer?.load) await analyzer.load();
        const now = analyzer
          ? observeSource(this.root, analyzer, path, row)
          : this.askAgain(question, path);
        if (now) this.put(rows, path, now);
        else this.changed.push(row);
      }
    }
    return this.changed;
  }

  /** Takes over an observation of another run. Gives `undefined` if it may be stale. */
  adopt(question: string, path: string, other: Observation): Row | undefined {
    const rows = this.rowsOf(question);
    let row = rows.get(path);
    if (!row?.isConfirmed) {
      const now = isCurrent(other, `${this.root}/${path}`) ? other : this.askAgain(question, path);
      row = now && this.put(rows, path, now);
    }
    if (row?.answer !== other.answer) return undefined;
    row.isUsed = true;
    return row;
  }

  /**
   * Whether this run has read enough to be worth saving. Saving takes time for every file of the
   * workspace, so after a small edit it is quicker to let the next run do the same work again.
   */
  get isWorthSaving(): boolean {
    const total = [...this.rows.values()].reduce((sum, { size }) => sum + size, 0);
    return this.observed >= total * WORTH_SAVING;
  }

  /** The observations that this run has used so far. */
  used(): Row[] {
    return [...this.rows.values()].flatMap((rows) =>
      [...rows.values()].filter(({ isUsed }) => isUsed),
    );
  }

  private askAgain(question: string, path: string): Observation | undefined {
    if (question === LIST) return this.list(path)[1];
    if (question === REAL_PATH) return this.realPath(path)[1];
    if (question.startsWith(READ)) return this.read(path, Number(question.slice(READ.length)))[1];
    return undefined;
  }

  private list(directory: string): Observed<Listing> {
    let stamp = stampAt(`${this.root}/${directory}`);
    const listing = this.disk.list(directory);
    if (!listing.ok) return [listing, { stamp: "", digest: "", answer: listing.reason }];
    let text = "";
    for (const [name, { kind, isLink }] of listing.value) {
      // What a link points at can change without a trace in the directory that holds the link.
      if (isLink) stamp = "";
      text += `${name}/${isLink ? "link to " : ""}${kind}/`;
    }
    return [listing, { stamp, digest: "", answer: digestOf(text) }];
  }

  private read(path: string, limit: number): Observed<Attempt<Buffer>> {
    const file = readStamped(`${this.root}/${path}`, limit);
    if (!file.ok) return [file, { stamp: "", digest: "", answer: file.reason }];
    return [file, { stamp: file.stamp, digest: "", answer: digestOf(file.value) }];
  }

  private realPath(path: string): Observed<string | undefined> {
    const real = this.disk.realPath(path);
    return [real, { stamp: "", digest: "", answer: JSON.stringify([real]) }];
  }

  private note<Result>(question: string, path: string, [result, now]: Observed<Result>): Result {
    use(this.put(this.rowsOf(question), path, now));
    return result;
  }

  private put(rows: Map<string, Row>, path: string, now: Observation): Row {
    this.observed++;
    let row = rows.get(path);
    if (!row) {
      rows.set(path, (row = new Row("", "", "", -1)));
    } else if (row.answer !== now.answer) {
      if (row.isConfirmed) this.isTorn = true;
      this.changed.push(row);
    }
    this.isRefreshed ||= now.stamp !== row.stamp || now.digest !== row.digest;
    return row.confirm(now);
  }

  private rowsOf(question: string): Map<string, Row> {
    let rows = this.rows.get(question);
    if (!rows) this.rows.set(question, (rows = new Map()));
    return rows;
  }
}

function use(row: Row): Row {
  row.isUsed = true;
  dependOn(row);
  return row;
}

function observationOf({ stamp, digest, answer }: Row): Observation {
  return { stamp, digest, answer };
}
