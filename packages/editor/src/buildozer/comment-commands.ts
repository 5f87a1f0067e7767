import type { Comment } from "@deplark/starlark";
import {
  commentLines,
  commentsOfRule,
  commentText,
  findItem,
  removeRuleComments,
  setCommentsAbove,
} from "../comments.ts";
import { EditError } from "../edit-error.ts";
import { commentsOfItem, itemAt, remarksOf, setRemarks } from "../items.ts";
import { attributeIndex } from "../slot.ts";
import type { Field, RuleContext } from "./context.ts";

/** A new comment replaces that of a rule or an item, but is added to that of an attribute. */
export function comment({ site, options }: RuleContext, words: string[]): void {
  const lines = commentLines((words.at(-1) ?? "").replaceAll("\\n", "\n"));
  const [attribute, value] = words.slice(0, -1);
  if (attribute === undefined) {
    setCommentsAbove(site, lines);
    return;
  }
  const found = findItem(site, attribute, value);
  if (!found) return;
  const { container, index } = found;
  const old = remarksOf(site, itemAt(container, index));
  const joins = value === undefined;
  const [line = "", second] = lines;
  if (second === undefined && options.endOfLineComments) {
    const others = joins ? (old.after?.split(/ {2}(?=#)/) ?? []) : [];
    const after = others.includes(line) ? old.after : [line, ...others].join("  ");
    setRemarks(container, index, { ...old, after });
  } else {
    const others = joins ? old.above : [];
    const isThere = lines.every((each) => others.includes(each));
    setRemarks(container, index, { ...old, above: isThere ? others : [...others, ...lines] });
  }
}

export function removeComment({ site }: RuleContext, [attribute, value]: string[]): void {
  if (attribute === undefined) {
    removeRuleComments(site);
    return;
  }
  const found = findItem(site, attribute, value);
  if (found) setRemarks(found.container, found.index, { above: [], after: undefined });
}

export function printComment({ site, records }: RuleContext, [attribute, value]: string[]): void {
  if (attribute === undefined) {
    const groups = commentsOfRule(site).filter((group, at) => at === 0 || group.length > 0);
    records.push(groups.map(fieldOf));
    return;
  }
  const found = findItem(site, attribute, value);
  if (found) {
    records.push([fieldOf(commentsOfItem(site, itemAt(found.container, found.index)))]);
  } else if (attributeIndex(site, attribute) < 0) {
    records.push([{ error: "MISSING" }]);
    throw new EditError(`this rule has no ${attribute}`);
  } else {
    records.push([{ error: "MISSING_LIST_ITEM" }]);
    throw new EditError(`${attribute} does not hold "${value}"`);
  }
}

function fieldOf(comments: readonly Comment[]): Field {
  return { text: comments.map(({ text }) => commentText(text)).join(" ") };
}
