// Buildifier's order within lists, for edits that must not disturb it.
import { compareEntries, type ListExpression, startsLine } from "@deplark/starlark";
import type { Host } from "./draft.ts";
import { itemAt, remarksOf, removeItems, setRemarks } from "./items.ts";
import { isString, type List, listsIn } from "./lists.ts";
import type { Slot } from "./slot.ts";

/** Buildifier does not sort a list in which a comment has a line of its own. */
export function hasCommentLine({ file }: Host, list: ListExpression): boolean {
  return file.comments.some(({ start }) => {
    return list.start < start && start < list.end && startsLine(file.text, start);
  });
}

/** The indices of the items as buildifier would have them: each run of strings sorted, no repeats. */
function sortedIndices(list: List): number[] {
  const node = list.find();
  if (hasCommentLine(list.host, node)) return [...node.items.keys()];
  const values = node.items.map((item) => (isString(item) ? item.value : undefined));
  let run = 0;
  const runs = values.map((value, at) => {
    return value === undefined || values[at - 1] === undefined ? ++run : run;
  });
  const compare = (a: number, b: number): number =>
    (runs[a] ?? 0) - (runs[b] ?? 0) || compareEntries(values[a] ?? "", values[b] ?? "");
  return [...values.keys()].sort(compare).filter((index, at, all) => {
    return at === 0 || compare(all[at - 1] ?? 0, index) !== 0;
  });
}

export function isSorted(list: List): boolean {
  const order = sortedIndices(list);
  return list.find().items.every((_, index) => order[index] === index);
}

/** Sorts as buildifier would. A comment goes where its item goes. */
export function sortList(list: List): void {
  const { host } = list;
  if (isSorted(list)) return;
  const kept = new Set(sortedIndices(list));
  removeItems(
    list,
    [...list.find().items.keys()].filter((index) => !kept.has(index)),
  );

  const sorted = sortedIndices(list).map((index) => {
    const item = itemAt(list, index);
    return { text: host.file.text.slice(item.start, item.end), remarks: remarksOf(host, item) };
  });
  host.edit(sorted.map(({ text }, index) => ({ ...itemAt(list, index), text })));
  sorted.forEach(({ remarks }, index) => setRemarks(list, index, remarks));
}

/** Makes an edit, and then sorts again each value whose lists were all sorted before the edit. */
export function keepingOrder(slots: readonly Slot[], edit: () => void): void {
  const sorted = slots.filter((slot) => listsIn(slot, "all").every(isSorted));
  edit();
  for (const slot of sorted) listsIn(slot, "all").forEach(sortList);
}
