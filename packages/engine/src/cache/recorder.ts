import {
  type Attempt,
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
  type Observations,
  observeSource,
  readStamped,
  stampAt,
} from "./observation.ts";

/** Observes sources before they are needed, as on other threads. */
export interface Readers {
  request(analyzer: Analyzer, path: string, earlier: Observation | undefined): void;
  /** Gives `undefined` if the source has not been read yet. The caller then reads it. */
  take(analyzer: Analyzer, path: string): Observation | undefined;
}

type Observed<Result> = readonly [result: Result, observation: Observation];
type Listing = Attempt<ReadonlyMap<string, Entry>>;

const LIST = "list";
const REAL_PATH = "realPath";
const READ = "read ";

/**
 * Reads the disk, and records every question that a run asks of it. A plan depends on nothing else,
 * so the plan stays valid while each question has the same answer.
 */
export class Recorder {
  readonly observations: Observations = new Map();
  /** Whether a file changed during the run, so that the run saw two versions of it. */
  isTorn = false;
  /** Whether `confirm` has brought some earlier observation up to date. */
  isRefreshed = false;
  private readonly disk: FileTree;
  private readonly factsQuestion = memoize(({ name, fingerprint = "" }: Analyzer) => {
    return `facts ${name} ${digestOf(fingerprint)}`;
  });

  constructor(
    private readonly root: string,
    private readonly earlier: Observations,
    private readonly readers: Readers,
  ) {
    this.disk = diskTree(root);
  }

  readonly tree: FileTree = {
    list: (directory) => this.note(LIST, directory, this.list(directory)),
    read: (path, limit) => this.note(READ + limit, path, this.read(path, limit)),
    realPath: (path) => this.note(REAL_PATH, path, this.realPath(path)),
  };

  /** Says that the facts of a source will be needed. */
  expect(analyzer: Analyzer, path: string): void {
    const question = this.factsQuestion(analyzer);
    const earlier = this.earlier.get(question)?.get(path);
    if (earlier && isCurrent(earlier, `${this.root}/${path}`))
      this.tableOf(question).set(path, earlier);
    else this.readers.request(analyzer, path, earlier);
  }

  facts(analyzer: Analyzer, path: string): Outcome<Facts> {
    const question = this.factsQuestion(analyzer);
    const table = this.tableOf(question);
    let observation = table.get(path);
    if (!observation) {
      const earlier = this.earlier.get(question)?.get(path);
      observation =
        this.readers.take(analyzer, path) ?? observeSource(this.root, analyzer, path, earlier);
      table.set(path, observation);
    }
    return JSON.parse(observation.answer);
  }

  /** Whether every question of the earlier run still has its answer. */
  async confirm(analyzers: readonly Analyzer[]): Promise<boolean> {
    for (const [question, table] of this.earlier) {
      const analyzer = analyzers.find((each) => this.factsQuestion(each) === question);
      for (const [path, earlier] of table) {
        if (isCurrent(earlier, `${this.root}/${path}`)) continue;
        if (analyzer?.load) await analyzer.load();
        const now = analyzer
          ? observeSource(this.root, analyzer, path, earlier)
          : this.askAgain(question, path);
        if (!now) return false;
        this.isRefreshed ||= now.stamp !== earlier.stamp || now.digest !== earlier.digest;
        if (now.answer !== earlier.answer) return false;
        table.set(path, now);
      }
    }
    return true;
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
    const table = this.tableOf(question);
    const before = table.get(path);
    if (before && before.answer !== now.answer) this.isTorn = true;
    table.set(path, now);
    return result;
  }

  private tableOf(question: string): Map<string, Observation> {
    const table = this.observations.get(question) ?? new Map<string, Observation>();
    this.observations.set(question, table);
    return table;
  }
}
