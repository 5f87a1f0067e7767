import { shortLabel } from "@deplark/bazel";
import {
  addTerms,
  type Argument,
  type Code,
  commentsAbove,
  commentsOnLines,
  editCall,
  editList,
  type Entry,
  entryList,
  type Expression,
  holdComment,
  indentAt,
  isInBlock,
  type ListExpression,
  print,
  removeTerm,
  type Splice,
  type Style,
  styleOf,
  termsOf,
} from "@deplark/starlark";
import { type Addition, type Decision, displacedBy } from "../decide/decision.ts";
import type { Slot, SlotEntry } from "../decide/slot.ts";
import { listsOf, type WrittenCall } from "../workspace/written-call.ts";
import { editBranches, entriesFor, platformSelects, spreadList } from "./platform-branches.ts";

/** The edits to the text of a call that carry out a decision. */
export function editsOf(decision: Decision): Splice[] {
  const { call, rules, additions } = decision;
  if (!call) return [];
  // An entry that stays only for the comment on its line must still have it in the next run.
  const held = [...new Set(additions.map(({ slot }) => slot))]
    .flatMap(({ entries }) => entries)
    .filter(({ label }) => !rules.some(({ used }) => used.has(label)))
    .sort((a, b) => b.node.start - a.node.start);
  return held.reduce(
    (splices, { node }) => holdComment(call.file, splices, node),
    editSlots(call, decision),
  );
}

function editSlots(call: WrittenCall, { additions, removals }: Decision): Splice[] {
  const style = styleOf(call.file, call.node);
  const add = new Map<string, Code>();
  const remove = new Set<Argument>();
  const splices: Splice[] = [];

  const going = [...removals, ...displacedBy(additions)];
  for (const slot of new Set([...additions, ...going].map((change) => change.slot))) {
    const added = additions.filter((addition) => addition.slot === slot);
    const removed = going.filter((removal) => removal.slot === slot).map(({ entry }) => entry);
    if (!slot.argument) {
      add.set(slot.parameter.argument, newValue(call, added, slot.parameter.defaults));
    } else if (added.length === 0 && isEmptied(call, style, slot, slot.argument, removed)) {
      remove.add(slot.argument);
    } else {
      splices.push(...editValue(call, style, slot, slot.argument, added, removed));
    }
  }
  if (add.size + remove.size === 0) return splices;
  const edit = { add, remove, mayIndent: splices.length === 0 };
  return [...splices, ...editCall(call.file, call.node, style, edit)];
}

function isEmptied(
  call: WrittenCall,
  style: Style,
  slot: Slot,
  argument: Argument,
  removed: readonly SlotEntry[],
): boolean {
  const { file } = call;
  const { value } = argument;
  const comments = [...commentsAbove(file, argument), ...commentsOnLines(file, argument)];
  const isEmpty =
    value.kind === "list"
      ? value.items.length === removed.length
      : editBranches(call, style, slot, value, { added: [], removed }).isEmptied;
  return isEmpty && slot.parameter.optional && comments.length === 0;
}

function spell(call: WrittenCall, additions: readonly Addition[]): Entry[] {
  return additions.map(({ label, spelling }) => spelling ?? shortLabel(label, call.package));
}

function unconditional(additions: readonly Addition[]): Addition[] {
  return additions.filter(({ place }) => place.kind === "always");
}

function newValue(
  call: WrittenCall,
  added: readonly Addition[],
  defaults: readonly string[],
): Code {
  const plain = [...defaults, ...spell(call, unconditional(added))];
  const selects = newSelects(call, added);
  const listOf = added.some(({ place }) => place.kind === "platforms") ? spreadList : entryList;
  const lists = plain.length > 0 || selects.length === 0 ? [listOf(plain)] : [];
  return { kind: "sum", terms: [...lists, ...selects] };
}

/** One new `select()` for each select of the sources that has none to match it, and for platforms. */
function newSelects(call: WrittenCall, added: readonly Addition[]): Code[] {
  const selects = new Map<string, Map<string, Addition[]>>();
  for (const addition of added) {
    if (addition.place.kind !== "select") continue;
    const { keys, allKeys } = addition.place;
    const id = JSON.stringify(allKeys.toSorted());
    const branches =
      selects.get(id) ?? new Map(allKeys.map((key): [string, Addition[]] => [key, []]));
    selects.set(id, branches);
    for (const key of keys) branches.get(key)?.push(addition);
  }
  const mirrors = [...selects.values()].map((branches): Code => ({
    kind: "select",
    branches: [...branches].map(([key, items]) => [key, entryList(spell(call, items))]),
  }));
  return [...mirrors, ...platformSelects(entriesFor(call, added, undefined))];
}

function editValue(
  call: WrittenCall,
  style: Style,
  slot: Slot,
  argument: Argument,
  added: readonly Addition[],
  removed: readonly SlotEntry[],
): Splice[] {
  const { file } = call;
  const { value } = argument;
  const block = isInBlock(file, call.node, argument);
  const platforms = editBranches(call, style, slot, value, { added, removed });
  if (isNone(value) || platforms.isEmptied) {
    const defaults = isNone(value) ? slot.parameter.defaults : [];
    const indent = block ? indentAt(file.text, argument.start) : undefined;
    return [
      {
        ...spanOf(value),
        text: print(newValue(call, added, defaults), style, indent),
      },
    ];
  }

  const splices = [...platforms.splices];
  const growth = new Map<ListExpression, Entry[]>();
  for (const { list } of removed) if (!platforms.deleted.has(list)) growth.set(list, []);
  for (const [list, entries] of platforms.growth) growth.set(list, entries);
  const filled = new Map<Expression, Entry[]>();
  const inBranch = (branch: Expression): Addition[] =>
    added.filter(
      ({ place }) => place.kind === "branches" && [...place.branches.values()].includes(branch),
    );

  for (const branch of slot.selects.flatMap((select) => [...select.values()])) {
    const labels = spell(call, inBranch(branch));
    const [list] = listsOf(branch);
    if (labels.length === 0) continue;
    if (isNone(branch)) filled.set(branch, labels);
    else if (list) growth.set(list, labels);
    else
      splices.push(
        ...addTerms(file, branch, style, { before: [], after: [entryList(labels)], block }),
      );
  }

  const plain = spell(call, unconditional(added));
  const [list] = slot.lists;
  if (list && plain.length > 0) growth.set(list, plain);
  const startsWithPlatforms = slot.platformSelects[0]?.term === termsOf(value)[0];
  const listOf = startsWithPlatforms ? spreadList : entryList;
  const fresh = list || plain.length === 0 ? [] : [listOf(plain)];
  const leads = startsWithPlatforms || (value.kind === "call" && slot.selects.length > 0);
  const terms = {
    before: leads ? fresh : [],
    after: [...(leads ? [] : fresh), ...newSelects(call, added)],
  };

  // Bazel types a select() by its first branch, and refuses to add a list to one of type None.
  const firstNones = slot.selects
    .flatMap((select) => [...select.values()].slice(0, 1))
    .filter(isNone);
  if (terms.before.length + terms.after.length > 0 || firstNones.some((each) => filled.has(each))) {
    for (const branch of firstNones) filled.set(branch, filled.get(branch) ?? []);
  }
  for (const [branch, labels] of filled) {
    const indent = block && labels.length > 1 ? indentAt(file.text, branch.start) : undefined;
    splices.push({ ...spanOf(branch), text: print(entryList(labels), style, indent) });
  }

  const losesAll = (each: ListExpression): boolean =>
    added.length === 0 &&
    growth.has(each) &&
    each.items.every((item) => removed.some(({ node }) => node === item));
  const emptied = slot.lists.find(losesAll);
  const cut = emptied && removeTerm(file, value, emptied);
  if (cut) {
    splices.push(cut);
    growth.delete(emptied);
  }

  for (const [each, add] of growth) {
    const remove = new Set<Expression>(
      removed.filter((entry) => entry.list === each).map(({ node }) => node),
    );
    splices.push(...editList(file, each, style, { add, remove, mayExpand: block }));
  }
  return [...splices, ...addTerms(file, value, style, { ...terms, block })];
}

function isNone(node: Expression): boolean {
  return node.kind === "identifier" && node.name === "None";
}

function spanOf({ start, end }: Expression): { start: number; end: number } {
  return { start, end };
}
