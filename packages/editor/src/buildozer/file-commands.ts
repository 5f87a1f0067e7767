import {
  addCommentAfter,
  addCommentsAbove,
  commentAfter,
  commentsOnLines,
  insertStatement,
  isHeading,
  loadsOf,
  ruleCode,
  type StatementPlace,
  stringCode,
  withComments,
} from "@deplark/starlark";
import type { Draft } from "../draft.ts";
import { EditError } from "../edit-error.ts";
import { rewriteStrings } from "../lists.ts";
import { loadSymbols, parseSymbol, unloadSymbols } from "../loads.ts";
import { checkKind } from "../values.ts";
import type { FileContext, RuleContext } from "./context.ts";
import { findRule, PACKAGE, packagePlace } from "./find-rules.ts";
import { substitution } from "./words.ts";

export function newRule(context: FileContext, [kind = "", name = "", ...place]: string[]): void {
  const { draft } = context;
  const twin = findRule(context, name);
  if (twin) throw new EditError(`rule '${name}' already exists`, twin.location);
  const code = ruleCode(checkKind(kind), [["name", stringCode(name)]]);
  const where = placeBeside(context, kind, place) ?? usualPlace(context, kind);
  draft.edit(insertStatement(draft.file, code, where));
}

function placeBeside(
  context: FileContext,
  kind: string,
  [side, name]: string[],
): StatementPlace | undefined {
  const neighbour = name === undefined ? undefined : findRule(context, name);
  if (!neighbour) return name === PACKAGE ? packagePlace(context.draft) : undefined;
  const tight = isTight(kind, neighbour.kind);
  if (side === "before") return { before: neighbour.statement, tight };
  if (side === "after") return { after: neighbour.statement, tight };
  throw new EditError(`a rule goes "before" or "after" another, not "${side}"`);
}

/** A new rule goes after the last rule of its kind, or else before the file's closing comments. */
function usualPlace({ draft }: FileContext, kind: string): StatementPlace {
  const sibling = draft.sites.findLast((site) => site.kind === kind && site.isStatement);
  if (sibling) return { after: sibling.statement, tight: isTight(kind, kind) };
  const { statements } = draft.file;
  const last = statements.at(-1);
  return !last || statements.every(isHeading) ? "end" : { after: last };
}

function isTight(kind: string, neighbour: string): boolean {
  return kind === "bazel_dep" && neighbour === kind;
}

/** A call that is only part of a statement stays, so that `delete` on `:all` spares variables. */
export function deleteRule({ site }: RuleContext): void {
  site.draft.delete(site);
}

export function newLoad({ draft }: FileContext, [module = "", ...symbols]: string[]): void {
  loadSymbols(draft, module, symbols);
}

export function replaceLoad({ draft }: FileContext, [module = "", ...symbols]: string[]): void {
  const wanted = new Map(symbols.map(parseSymbol).map(({ local, exported }) => [local, exported]));
  const remarks: Remark[] = [];
  unloadSymbols(
    draft,
    ({ local, exported }, load) => {
      return wanted.has(local) && (load.module.value !== module || wanted.get(local) !== exported);
    },
    // A comment above the first statement is usually about the file, such as a licence, so it
    // stays.
    (load) => {
      const { file } = draft;
      const whole = withComments(file, load);
      const span = load === file.statements[0] ? { ...whole, start: load.start } : whole;
      const own = file.comments.filter(({ start }) => span.start <= start && start < span.end);
      const after = commentAfter(file, load);
      remarks.unshift(...own.map((each) => ({ text: each.text, isAfter: each === after })));
      return span;
    },
  );
  loadSymbols(draft, module, symbols);
  for (const remark of remarks) commentOnLoad(draft, module, remark);
}

/** A comment of a load that was replaced, and whether it ended that load's line. */
interface Remark {
  readonly text: string;
  readonly isAfter: boolean;
}

function commentOnLoad(draft: Draft, module: string, { text, isAfter }: Remark): void {
  const { file, style } = draft;
  const load = loadsOf(file).findLast((each) => each.module.value === module);
  if (!load) throw new Error("the new load is not in the file");
  const fitsAfter = isAfter && !commentsOnLines(file, { start: load.end, end: load.end })[0];
  draft.edit(
    fitsAfter ? addCommentAfter(file, load, text) : addCommentsAbove(file, load, style, [text]),
  );
}

export function substituteLoad(
  { draft }: FileContext,
  [pattern = "", template = ""]: string[],
): void {
  const modules = loadsOf(draft.file).map(({ module }) => module);
  rewriteStrings(draft, modules, substitution(pattern, template));
}

export function format({ options }: FileContext): void {
  if (options.isFormatted) return;
  throw new EditError("deplark does not format files; run buildifier, or name it with -buildifier");
}
