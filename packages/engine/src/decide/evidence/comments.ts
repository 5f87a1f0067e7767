import { shortLabel } from "@deplark/bazel";
import {
  type Comment,
  commentsAbove,
  commentsOnLines,
  isToolComment,
  placer,
  type StarlarkFile,
} from "@deplark/starlark";
import type { WrittenCall } from "../../workspace/written-call.ts";
import type { Addition } from "../decision.ts";
import type { SlotEntry } from "../slot.ts";

/** The comment by which a person explained an entry: on its line, right above it, or as a heading. */
export function explanationOf(call: WrittenCall, entry: SlotEntry): Comment | undefined {
  return commentBeside(call, entry) ?? headingOf(call.file, entry)?.comment;
}

/**
 * A comment above the whole argument counts for each of its entries. It is right above them in
 * `deps = ["//a"]`, and must not stop counting when an addition spreads that list over several lines.
 */
function commentBeside(
  { file, node: call }: WrittenCall,
  { node, list }: SlotEntry,
): Comment | undefined {
  const lineStart = file.text.lastIndexOf("\n", node.start);
  const firstOnLine = list.items.find(({ start }) => start > lineStart) ?? node;
  const argument = call.arguments.find(({ end }) => end >= node.end) ?? node;
  return [
    ...commentsOnLines(file, node),
    ...commentsAbove(file, firstOnLine),
    ...commentsAbove(file, argument),
  ].find((each) => !isToolComment(each));
}

/** A heading is a comment after an empty line. It reaches to the next empty line or comment. */
function headingOf(
  file: StarlarkFile,
  { node, list }: SlotEntry,
): { comment: Comment; index: number } | undefined {
  for (const [index, item] of [...list.items.entries()].reverse()) {
    if (item.start > node.start) continue;
    const above = commentsAbove(file, item);
    const comment = above.find((each) => !isToolComment(each));
    const gap = file.text.slice(list.items[index - 1]?.end ?? list.start, (above[0] ?? item).start);
    if (/\n[ \t\r]*\n[ \t]*$/.test(gap)) return comment && { comment, index };
    if (comment) return undefined;
  }
  return undefined;
}

/**
 * Finds the entries that must stay for a heading to remain one. Buildifier allows no empty line at
 * the top of a list. So if everything above a heading went, the next run would take the heading for
 * a comment on one entry, and remove the others below it.
 */
export function headingSupports(
  call: WrittenCall,
  explained: readonly SlotEntry[],
  going: readonly SlotEntry[],
  additions: readonly Addition[],
): SlotEntry[] {
  return explained.flatMap((entry) => {
    const { list } = entry;
    const heading = commentBeside(call, entry) ? undefined : headingOf(call.file, entry);
    const above = list.items
      .slice(0, heading?.index ?? 0)
      .map((item) => going.find(({ node }) => node === item));
    if (!heading || above.includes(undefined)) return [];
    const place = placer(call.file, list);
    const gainsEntryAbove = additions.some(({ slot, label, place: { kind } }) => {
      return (
        kind === "always" &&
        slot.lists[0] === list &&
        place(shortLabel(label, call.package)) <= heading.index
      );
    });
    return gainsEntryAbove ? [] : (above.at(-1) ?? []);
  });
}
