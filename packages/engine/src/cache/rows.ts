import { Trace } from "@deplark/bazel";
import type { Observation } from "./observation.ts";
import type { Table } from "./snapshot.ts";

/** An observation as a run holds it, which is also the trace of reading it. */
export class Row extends Trace implements Observation {
  /** Whether this run has seen that the observation still holds. */
  isConfirmed = false;
  /** Whether this run has used the observation. */
  isUsed = false;

  constructor(
    public stamp: string,
    public digest: string,
    public answer: string,
    /** Its number in the earlier run's graph, or -1. */
    readonly node: number,
  ) {
    super();
  }

  confirm({ stamp, digest, answer }: Observation): this {
    this.stamp = stamp;
    this.digest = digest;
    this.answer = answer;
    this.isConfirmed = true;
    return this;
  }
}

/** By question, then by path. */
export type Rows = Map<string, Map<string, Row>>;

export function fromTables(tables: readonly Table[]): Rows {
  return new Map(
    tables.map(({ question, paths, stamp, digest, answer, node }) => {
      const rows = new Map<string, Row>();
      paths.forEach((path, at) => {
        rows.set(
          path,
          new Row(stamp[at] ?? "", digest[at] ?? "", answer[at] ?? "", node[at] ?? -1),
        );
      });
      return [question, rows];
    }),
  );
}

/** `nodeOf` gives the number of a row in the graph, or `undefined` to leave the row out. */
export function toTables(rows: Rows, nodeOf: (row: Row) => number | undefined): Table[] {
  return [...rows].map(([question, byPath]) => {
    const table: Table = { question, paths: [], stamp: [], digest: [], answer: [], node: [] };
    byPath.forEach((row, path) => {
      const node = nodeOf(row);
      if (node === undefined) return;
      table.paths.push(path);
      table.stamp.push(row.stamp);
      table.digest.push(row.digest);
      table.answer.push(row.answer);
      table.node.push(node);
    });
    return table;
  });
}
