import {
  applySplices,
  outermostCalls,
  parse,
  removeStatement,
  type Splice,
  type StarlarkFile,
  type Style,
  styleOf,
  withComments,
} from "@deplark/starlark";
import { EditError } from "./edit-error.ts";
import { Site } from "./site.ts";

/**
 * Parsed text that can be edited. Every edit makes a new `file`, and nodes of the old `file` must
 * not be used afterwards.
 */
export interface Host {
  readonly file: StarlarkFile;
  readonly style: Style;
  /** The Bazel package, against which labels are read. */
  readonly package: string;
  edit(splices: readonly Splice[]): void;
}

/** A file while it is being edited. It always parses: an edit that would break it is refused. */
export class Draft implements Host {
  readonly package: string;
  text: string;
  private parsed: StarlarkFile | undefined;
  private calls: Site[] = [];

  constructor(
    readonly path: string,
    pkg: string,
    readonly original: string,
  ) {
    const result = parse(path, original);
    if (!result.ok) throw new EditError(result.message, result.location);
    this.package = pkg;
    this.text = original;
    this.adopt(result.file, new Map());
  }

  get file(): StarlarkFile {
    return this.refresh();
  }

  /** Parses the whole text again if edits have made that necessary, and points every site at it. */
  refresh(): StarlarkFile {
    return this.parsed ?? this.adopt(this.parseEdited(this.text), this.sitesAfter([]));
  }

  get style(): Style {
    return styleOf(this.file);
  }

  /** The outermost calls, in order. */
  get sites(): readonly Site[] {
    return this.calls;
  }

  edit(splices: readonly Splice[]): void {
    if (splices.length === 0) return;
    this.adopt(this.parseEdited(applySplices(this.text, splices)), this.sitesAfter(splices));
  }

  /** Applies a splice that touches no site but `site`, without parsing the whole file again. */
  replace(site: Site, splice: Splice): void {
    const growth = splice.text.length - (splice.end - splice.start);
    for (const other of this.calls) {
      if (other !== site && other.offset >= splice.end) other.shift += growth;
    }
    this.text = applySplices(this.text, [splice]);
    this.parsed = undefined;
  }

  /** Removes a call and its comments. Returns false, and does nothing, if it is not a statement. */
  delete(site: Site): boolean {
    if (!site.isStatement) return false;
    const { start, end } = withComments(site.file, site.call);
    const span = { start: start + site.shift, end: end + site.shift };
    for (const splice of removeStatement(this, span)) this.replace(site, splice);
    this.calls = this.calls.filter((other) => other !== site);
    site.moveTo(undefined);
    return true;
  }

  parseEdited(text: string): StarlarkFile {
    const result = parse(this.path, text);
    if (result.ok) return result.file;
    throw new EditError(`the edit would break the file: ${result.message}`);
  }

  /** The sites that survive the splices, by the offset that each will then have. */
  private sitesAfter(splices: readonly Splice[]): Map<number, Site> {
    const moved = new Map<number, Site>();
    for (const site of this.calls) {
      const earlier = splices.filter(({ start }) => start <= site.offset);
      if (earlier.some(({ end }) => end > site.offset)) continue;
      const growth = earlier.reduce(
        (sum, { start, end, text }) => sum + text.length - end + start,
        0,
      );
      moved.set(site.offset + growth, site);
    }
    return moved;
  }

  private adopt(file: StarlarkFile, known: ReadonlyMap<number, Site>): StarlarkFile {
    for (const site of this.calls) site.moveTo(undefined);
    this.text = file.text;
    this.parsed = file;
    this.calls = file.statements.flatMap((statement) =>
      outermostCalls(statement).map((call) => {
        const view = { file, statement, call };
        const site = known.get(call.open) ?? new Site(this, view);
        site.moveTo(view);
        return site;
      }),
    );
    return file;
  }
}
