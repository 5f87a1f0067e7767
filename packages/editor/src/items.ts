import {
  addCommentAfter,
  addCommentsAbove,
  beginOfLine,
  type Bracketed,
  type Code,
  type Comment,
  commentAfter,
  commentsBefore,
  editItems,
  isolateItem,
  joinItems,
  type NewItem,
  nextLine,
  removeComments,
  sequenceOf,
  type Span,
  type Splice,
  styleOfList,
} from "@deplark/starlark";
import type { Host } from "./draft.ts";

/** A list, a dict or a call, with a function that finds it again after an edit. */
export interface Container<Node extends Bracketed = Bracketed> {
  readonly host: Host;
  find(): Node;
}

/** The comments of an item, each with its `#`. */
export interface Remarks {
  readonly above: readonly string[];
  readonly after: string | undefined;
}

/** An item to be inserted, with any comments that it brings along. */
export interface Item {
  readonly code: Code;
  readonly remarks?: Remarks;
}

/** Makes a container. The caller guarantees that `find` will find the node. */
export function containerOf<Node extends Bracketed>(
  host: Host,
  find: () => Node | undefined,
): Container<Node> {
  return {
    host,
    find() {
      const node = find();
      if (!node) throw new Error("an edit lost the brackets that it was working in");
      return node;
    },
  };
}

export function itemAt(container: Container, index: number): Span {
  const item = sequenceOf(container.find()).items[index];
  if (!item) throw new Error(`no item ${index}`);
  return item;
}

export function commentsOfItem({ file }: Host, item: Span): Comment[] {
  const after = commentAfter(file, item);
  return [...commentsBefore(file, item), ...(after ? [after] : [])];
}

export function remarksOf({ file }: Host, item: Span): Remarks {
  const above = commentsBefore(file, item).map(({ text }) => text);
  return { above, after: commentAfter(file, item)?.text };
}

/** Makes these the comments of an item, in place of those that it has. */
export function setRemarks(container: Container, index: number, remarks: Remarks): void {
  const { host } = container;
  const item = (): Span => itemAt(container, index);
  const old = remarksOf(host, item());
  const keepsAbove = old.above.join("\n") === remarks.above.join("\n");
  const keepsAfter = old.after === remarks.after;
  const stale = commentsOfItem(host, item()).filter(({ start }) => {
    return start < item().start ? !keepsAbove : !keepsAfter;
  });
  host.edit(removeComments(host.file, stale));
  if (!keepsAbove && remarks.above.length === 0) host.edit(closeGapAbove(host, item()));

  const above = keepsAbove ? [] : remarks.above;
  const after = keepsAfter ? undefined : remarks.after;
  if (above.length === 0 && after === undefined) return;
  host.edit(isolateItem(host.file, container.find(), item(), host.style));
  host.edit([
    ...addCommentsAbove(host.file, item(), host.style, above),
    ...(after === undefined ? [] : addCommentAfter(host.file, item(), after)),
  ]);
}

/** Buildifier allows a blank line within brackets only above a comment. */
function closeGapAbove({ file: { text } }: Host, item: Span): Splice[] {
  const start = nextLine(text, text.slice(0, item.start).trimEnd().length);
  const end = beginOfLine(text, item.start);
  return start < end ? [{ start, end, text: "" }] : [];
}

/** Inserts items, which must be in the order of their places. */
export function insertItems(
  container: Container,
  insert: readonly (NewItem & Item)[],
  mayExpand: boolean,
): void {
  const { host } = container;
  const node = container.find();
  const style = node.kind === "list" ? styleOfList(host.file, node, host.style) : host.style;
  host.edit(editItems(host.file, node, style, { insert, mayExpand }));
  insert.forEach(({ before, remarks }, earlier) => {
    if (remarks) setRemarks(container, before + earlier, remarks);
  });
}

/**
 * Removes items and their comments. If one item is left, the brackets close up around it,
 * as with buildozer.
 */
export function removeItems(container: Container, indices: readonly number[]): void {
  if (indices.length === 0) return;
  const { host } = container;
  const doomed = (): Span[] => indices.map((index) => itemAt(container, index));
  for (const index of indices) setRemarks(container, index, { above: [], after: undefined });
  const edit = { remove: new Set(doomed()), mayExpand: false };
  host.edit(editItems(host.file, container.find(), host.style, edit));
  host.edit(joinItems(host.file, container.find()));
}

/** The indices of the items that pass a test. */
export function indicesOf<Each>(items: readonly Each[], test: (item: Each) => boolean): number[] {
  return items.flatMap((item, index) => (test(item) ? [index] : []));
}
