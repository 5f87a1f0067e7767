import {
  addCommentsAbove,
  type Comment,
  commentAfter,
  commentsAbove,
  commentsBelow,
  removeComments,
} from "@deplark/starlark";
import type { Container } from "./items.ts";
import { isAmong, listsIn } from "./lists.ts";
import type { Site } from "./site.ts";
import { argumentsOf, attributeIndex, attributeSlot } from "./slot.ts";

/** Text as comment lines, so that no line of it can become code. */
export function commentLines(text: string): string[] {
  return text.split(/\r\n|[\r\n]/).map((line) => `# ${line}`.trimEnd());
}

export function commentText(comment: string): string {
  return comment.slice(1).trim();
}

/** The comments above a rule, after its last line, and below it. */
export function commentsOfRule({
  file,
  call,
  isStatement,
}: Site): [Comment[], Comment[], Comment[]] {
  const after = commentAfter(file, call);
  const below = isStatement ? commentsBelow(file, call) : [];
  return [commentsAbove(file, call), after ? [after] : [], below];
}

export function setCommentsAbove(site: Site, lines: readonly string[]): void {
  const old = commentsAbove(site.file, site.call);
  if (old.map(({ text }) => text).join("\n") === lines.join("\n")) return;
  site.edit([
    ...removeComments(site.file, old),
    ...addCommentsAbove(site.file, site.call, site.style, lines),
  ]);
}

export function removeRuleComments(site: Site): void {
  site.edit(removeComments(site.file, commentsOfRule(site).flat()));
}

/** An attribute among the arguments of a rule or, with `value`, a string in one of its lists. */
export function findItem(
  site: Site,
  attribute: string,
  value: string | undefined,
): { container: Container; index: number } | undefined {
  const candidates =
    value === undefined
      ? [{ container: argumentsOf(site), index: attributeIndex(site, attribute) }]
      : listsIn(attributeSlot(site, attribute), "all").map((container) => {
          const index = container.find().items.findIndex(isAmong([value], site.package));
          return { container, index };
        });
  return candidates.find(({ index }) => index >= 0);
}
