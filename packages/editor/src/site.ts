import {
  applySplices,
  beginOfLine,
  type CallExpression,
  calleeName,
  keywordArgument,
  Lines,
  locate,
  type Location,
  nextLine,
  outermostCalls,
  type Span,
  type Splice,
  type StarlarkFile,
  startsLine,
  type Statement,
  type Style,
  styleOf,
  withComments,
} from "@deplark/starlark";
import type { Draft, Host } from "./draft.ts";
import { EditError } from "./edit-error.ts";

interface View {
  readonly file: StarlarkFile;
  readonly statement: Statement;
  readonly call: CallExpression;
}

/**
 * A call in a draft, tracked through edits. Its `file` may hold only the call's own lines, so that
 * the cost of an edit depends on the length of the call and not of the whole file.
 */
export class Site implements Host {
  /** Add this to an offset in `file` to get the offset in the draft, once the draft has settled. */
  shift = 0;
  private view: View | undefined;
  /** Cached, since each search for a rule asks every site for its name. */
  private ownName: string | undefined;
  private ownStyle: Style | undefined;

  constructor(
    readonly draft: Draft,
    /** The call as it was first seen. */
    readonly first: View,
  ) {}

  get file(): StarlarkFile {
    return this.current.file;
  }

  get call(): CallExpression {
    return this.current.call;
  }

  get style(): Style {
    return (this.ownStyle ??= styleOf(this.first.file, this.first.call));
  }

  get package(): string {
    return this.draft.package;
  }

  get kind(): string {
    return calleeName(this.call);
  }

  /** Its `name`, if that is a plain string. */
  get name(): string | undefined {
    return this.ownName;
  }

  /** Where its opening parenthesis is in the draft. */
  get offset(): number {
    this.draft.settle();
    return this.call.open + this.shift;
  }

  get location(): Location {
    const { path, text } = this.draft;
    return locate({ path, lines: new Lines(text) }, this.call.start + this.shift);
  }

  get isDeleted(): boolean {
    return this.view === undefined;
  }

  /** Whether the call is a whole top-level statement, and not part of a loop or an assignment. */
  get isStatement(): boolean {
    const { statement, call } = this.current;
    return statement.kind === "expression" && statement.expression === call;
  }

  /** The top-level statement that holds the call, among those of the draft's `file`. */
  get statement(): Statement {
    this.draft.refresh();
    return this.current.statement;
  }

  edit(splices: readonly Splice[]): void {
    if (splices.length === 0) return;
    const lines = this.ownLines();
    if (!lines) {
      this.draft.settle();
      this.draft.edit(splices.map((splice) => shifted(splice, this.shift)));
      return;
    }
    const local = splices.map((splice) => shifted(splice, -lines.start));
    const text = applySplices(this.file.text.slice(lines.start, lines.end), local);
    const file = this.draft.parseEdited(text);
    const [statement] = file.statements;
    const [call] = statement ? outermostCalls(statement) : [];
    if (!statement || !call) throw new EditError("the edit would leave no call");
    const splice = shifted({ ...lines, text }, this.shift);
    this.draft.replace(this, splice);
    this.moveTo({ file, statement, call }, splice.start);
  }

  moveTo(view: View | undefined, shift = 0): void {
    const name = view && keywordArgument(view.call, "name")?.value;
    this.ownName = name?.kind === "string" ? name.value : undefined;
    this.view = view;
    this.shift = shift;
  }

  private get current(): View {
    if (!this.view) throw new EditError("this rule has been deleted");
    return this.view;
  }

  /** The lines of the call and its comments, unless they hold other code too. */
  private ownLines(): Span | undefined {
    const { file, call } = this;
    const { start, end } = withComments(file, call);
    const lines = { start: beginOfLine(file.text, start), end: nextLine(file.text, end) };
    const isAlone = startsLine(file.text, start) && file.text.slice(end, lines.end).trim() === "";
    return this.isStatement && isAlone ? lines : undefined;
  }
}

export function shifted({ start, end, text }: Splice, by: number): Splice {
  return { start: start + by, end: end + by, text };
}
