import { type Expression, selectDict, type Span } from "@deplark/starlark";
import type { Host } from "../draft.ts";
import { containerOf, insertItems, removeItems } from "../items.ts";
import { addItems, atEnd, isEmptyList, isString, takeItem } from "../lists.ts";
import { overwrite, type Slot } from "../slot.ts";

/**
 * Tidies a value as buildozer does after `add` and `remove`: what every branch of a `select()` has
 * moves out of it, empty terms go, and leading lists join. A term that holds a comment stays.
 */
export function simplify(slot: Slot): void {
  const { host } = slot;
  const terms = (): Expression[] => chainOf(slot.read());
  const shared = terms().flatMap(sharedItems);
  addItems(
    slot,
    shared.map((node) => takeItem(host, node)),
    atEnd,
  );

  for (let index = terms().length - 1; index >= 0; index--) {
    const [term, { length }] = [terms()[index], terms()];
    if (!term || !isEmpty(term) || holdsComment(host, term)) continue;
    if (length > 1) removeTerm(host, terms(), index);
    else if (term.kind !== "list") overwrite(host, term, { kind: "list", items: [] }, false);
  }
  joinLists(host, () => slot.read(), slot.isBlock());
}

/** Joins the lists at the start of a sum into one. Returns whether there were several. */
export function joinLists(
  host: Host,
  find: () => Expression | undefined,
  isBlock: boolean,
): boolean {
  const listAt = (index: number) =>
    containerOf(host, () => {
      const term = chainOf(find())[index];
      return term?.kind === "list" ? term : undefined;
    });
  const [first, second] = chainOf(find());
  if (first?.kind !== "list" || second?.kind !== "list") return false;
  const loose = { start: second.items.at(-1)?.end ?? first.end, end: second.end };
  const items = second.items.map((node) => takeItem(host, node));
  const carried = items.at(-1)?.remarks?.after === undefined ? 0 : 1;
  if (commentsIn(host, loose) > carried) return false;
  if (holdsComment(host, { start: first.end, end: second.start })) return false;

  insertItems(listAt(0), atEnd(host, first, items), isBlock);
  removeItems(listAt(1), [...items.keys()]);
  if (removeTerm(host, chainOf(find()), 1)) joinLists(host, find, isBlock);
  return true;
}

/**
 * The operands of a chain of `+`. A sum in parentheses counts as one operand, so that removing an
 * operand never leaves half a pair of parentheses.
 */
function chainOf(node: Expression | undefined): Expression[] {
  if (node?.kind === "binary" && node.operator === "+") return [...chainOf(node.left), node.right];
  return node ? [node] : [];
}

function sharedItems(term: Expression): Expression[] {
  const hasOnlyBranches = term.kind === "call" && term.arguments.length === 1;
  const branches = (hasOnlyBranches ? selectDict(term)?.entries : undefined) ?? [];
  const lists = branches.flatMap(({ value }) => {
    return value.kind === "list" && value.items.every(isString) ? [value.items] : [];
  });
  if (lists.length < branches.length) return [];
  const isEverywhere = (value: string): boolean =>
    lists.every((list) => list.some((item) => item.value === value));
  return (lists[0] ?? []).filter(({ value }) => isEverywhere(value));
}

function isEmpty(term: Expression): boolean {
  return isEmptyList(term) || !!selectDict(term)?.entries.every(({ value }) => isEmptyList(value));
}

function removeTerm(host: Host, terms: readonly Expression[], index: number): boolean {
  const [previous, term, next] = [terms[index - 1], terms[index], terms[index + 1]];
  if (!term) return false;
  const span = previous
    ? { start: previous.end, end: term.end }
    : { start: term.start, end: next?.start ?? term.end };
  if (holdsComment(host, span)) return false;
  host.edit([{ ...span, text: "" }]);
  return true;
}

function commentsIn({ file }: Host, span: Span): number {
  return file.comments.filter(({ start }) => span.start <= start && start < span.end).length;
}

function holdsComment(host: Host, span: Span): boolean {
  return commentsIn(host, span) > 0;
}
