import { type Label, shortLabel } from "@deplark/bazel";
import {
  type Code,
  commentsAbove,
  commentsOnLines,
  editItems,
  type Entry,
  entryList,
  type Expression,
  type ListExpression,
  quote,
  type Span,
  type Splice,
  type StarlarkFile,
  type Style,
  termsOf,
} from "@deplark/starlark";
import type { Addition } from "../decide/decision.ts";
import type { PlatformSelect } from "../decide/platform-selects.ts";
import type { Slot, SlotEntry } from "../decide/slot.ts";
import { DEFAULT_KEY } from "../resolve/platform-keys.ts";
import type { WrittenCall } from "../workspace/written-call.ts";

// Selects over platforms are laid out as Gazelle lays them out: the keys are in order, each entry
// has a line of its own, and no branch but the default is empty.

/** An entry with the keys of one family that it stands under. */
export interface PlatformEntry {
  readonly entry: Entry;
  readonly family: number;
  readonly keys: readonly Label[];
}

export function spreadList(entries: readonly Entry[]): Code {
  const list = entryList(entries);
  return list.kind === "list" ? { ...list, spread: true } : list;
}

function branchesOf(entries: readonly PlatformEntry[]): [Label, Entry[]][] {
  return [...new Set(entries.flatMap(({ keys }) => keys))]
    .sort()
    .map((key) => [
      key,
      entries.filter(({ keys }) => keys.includes(key)).map(({ entry }) => entry),
    ]);
}

/** One new `select()` for each family. `listOf` makes the list of a branch. */
export function platformSelects(entries: readonly PlatformEntry[], listOf = spreadList): Code[] {
  const families = [...new Set(entries.map(({ family }) => family))].sort((a, b) => a - b);
  return families.map((family) => {
    const branches = branchesOf(entries.filter((each) => each.family === family)).map(
      ([key, items]): [string, Code] => [shortLabel(key), listOf(items)],
    );
    return { kind: "select", branches: [...branches, [DEFAULT_KEY, entryList([])]] };
  });
}

/** The additions that go into one existing select, or with `undefined` those that need a new one. */
export function entriesFor(
  call: WrittenCall,
  added: readonly Addition[],
  select: PlatformSelect | undefined,
): PlatformEntry[] {
  return added.flatMap(({ label, spelling, place }) =>
    place.kind === "platforms" && place.select === select
      ? { entry: spelling ?? shortLabel(label, call.package), ...place }
      : [],
  );
}

export interface BranchEdits {
  /** Insert new branches, and delete emptied ones. */
  readonly splices: readonly Splice[];
  /** What the lists of existing branches gain. */
  readonly growth: ReadonlyMap<ListExpression, Entry[]>;
  /** The lists that go with their branch or their term, and so need no edit of their own. */
  readonly deleted: ReadonlySet<Expression>;
  /** Whether every term of the value goes. There are then no splices. */
  readonly isEmptied: boolean;
}

/** Works out what becomes of the selects over platforms in the value of a slot. */
export function editBranches(
  call: WrittenCall,
  style: Style,
  slot: Slot,
  value: Expression,
  { added, removed }: { added: readonly Addition[]; removed: readonly SlotEntry[] },
): BranchEdits {
  const { file } = call;
  const terms = termsOf(value);
  const splices: Splice[] = [];
  const growth = new Map<ListExpression, Entry[]>();
  const deleted = new Set<Expression>();
  const losesAll = ({ items }: ListExpression): boolean =>
    items.length > 0 && items.every((item) => removed.some(({ node }) => node === item));
  const mayCut = !hasComment(file, value) && isBareSum(file, value, terms);

  for (const select of slot.platformSelects) {
    const { term, dict, branches } = select;
    const insert = branchesOf(entriesFor(call, added, select)).flatMap(([key, entries]) => {
      const list = branches.get(key)?.list;
      if (list) growth.set(list, entries);
      const earlier = [...branches].findLast(([other]) => other < key)?.[1].entry;
      const before = earlier ? dict.entries.indexOf(earlier) + 1 : 0;
      const head = `${quote(shortLabel(key), style.quote)}: `;
      return list ? [] : { before, head, code: spreadList(entries) };
    });
    const emptied = [...branches.values()].filter(
      ({ entry, list }) => losesAll(list) && !growth.has(list) && !hasComment(file, entry),
    );
    for (const { list } of emptied) deleted.add(list);
    const remove = new Set(emptied.map(({ entry }) => entry));
    if (mayCut && insert.length === 0 && remove.size === branches.size) deleted.add(term);
    else if (insert.length + remove.size > 0)
      splices.push(...editItems(file, dict, style, { insert, remove, mayExpand: false }));
  }

  if (
    terms.some((term) => deleted.has(term)) &&
    !added.some(({ place }) => place.kind === "always")
  )
    for (const list of slot.lists.filter(losesAll)) deleted.add(list);
  const isEmptied = terms.every((term) => deleted.has(term));
  const cuts = isEmptied ? [] : cutTerms(terms, deleted);
  return { splices: [...splices, ...cuts], growth, deleted, isEmptied };
}

function hasComment(file: StarlarkFile, span: Span): boolean {
  return commentsAbove(file, span).length + commentsOnLines(file, span).length > 0;
}

/** Whether nothing but plus signs stands between the terms, and so no parenthesis. */
function isBareSum({ text }: StarlarkFile, value: Expression, terms: readonly Span[]): boolean {
  const gaps = terms.slice(1).map(({ start }, index) => text.slice(terms[index]?.end, start));
  const isWhole = terms[0]?.start === value.start && terms.at(-1)?.end === value.end;
  return isWhole && gaps.every((gap) => gap.trim() === "+");
}

/** Deletes some terms of a sum, each with the plus sign on the side of the first term that stays. */
function cutTerms(terms: readonly Expression[], deleted: ReadonlySet<Expression>): Splice[] {
  const first = terms.findIndex((term) => !deleted.has(term));
  return terms.flatMap((term, index) => {
    const [previous = term, next = term] = [terms[index - 1], terms[index + 1]];
    if (!deleted.has(term)) return [];
    return index < first
      ? { start: term.start, end: next.start, text: "" }
      : { start: previous.end, end: term.end, text: "" };
  });
}
