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
import { shifted, Site } from "./site.ts";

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
  /** The text without the `pending` edits. */
  private settled: string;
  /** For some sites, new text for their lines. Applying each at once would copy the whole file. */
  private readonly pending = new Map<Site, Splice>();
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
    this.settled = original;
    this.adopt(result.file, new Map());
  }

  get text(): string {
    this.settle();
    return this.settled;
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

  /**
   * Applies a splice that touches no site but `site`, without parsing the whole file again. Its
   * offsets are those of the site's `file` plus the site's `shift`.
   */
  replace(site: Site, splice: Splice): void {
    const earlier = this.pending.get(site);
    const within = earlier && applySplices(earlier.text, [shifted(splice, -earlier.start)]);
    this.pending.set(site, earlier ? { ...earlier, text: within ?? "" } : splice);
    this.parsed = undefined;
  }

  /** Applies the pending edits, after which the `shift` of every site is true for `text`. */
  settle(): void {
    if (this.pending.size === 0) return;
    let growth = 0;
    for (const site of this.calls) {
      site.shift += growth;
      const splice = this.pending.get(site);
      if (splice) growth += splice.text.length - (splice.end - splice.start);
    }
    this.settled = applySplices(this.settled, [...this.pending.values()]);
    this.pending.clear();
  }

  /** Removes a call and its comments. Returns false, and does nothing, if it is not a statement. */
  delete(site: Site): boolean {
    if (!site.isStatement) return false;
    this.settle();
    const { start, end } = withComments(site.file, site.call);
    const span = { start: start + site.shift, end: end + site.shift };
    for (const splice of removeStatement(this, span)) {
      this.replace(site, splice);
      this.settle();
    }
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
    this.settled = file.text;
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
