import { inspect } from "node:util";
import { glob, type Layout } from "@deplark/bazel";
import {
  type CallExpression,
  calleeName,
  expressionsIn,
  keywordArgument,
  sourceOf,
  stringCode,
} from "@deplark/starlark";
import {
  commentLines,
  commentsOfRule,
  commentText,
  findItem,
  removeRuleComments,
  setCommentsAbove,
} from "./comments.ts";
import { EditError } from "./edit-error.ts";
import { commentsOfItem, itemAt, setRemarks } from "./items.ts";
import { keepDirectives } from "./keep-directives.ts";
import { shorten } from "./labels.ts";
import { addItems, atEnd, inOrder, isAmong, removeStrings, stringsIn } from "./lists.ts";
import { labelOf } from "./select-rules.ts";
import { addToBranch, branchSlots } from "./selects.ts";
import type { Site } from "./site.ts";
import {
  attributeNames,
  attributeSlot,
  fill,
  removeAttribute,
  removeIfEmpty,
  setKind,
  type Slot,
} from "./slot.ts";
import { isSortable } from "./tables.ts";
import type { Rule, Value } from "./types.ts";
import { toCode, toValue } from "./values.ts";

export class WrittenRule implements Rule {
  constructor(
    private readonly site: Site,
    private readonly layout: () => Layout,
  ) {}

  get kind(): string {
    return this.site.kind;
  }

  set kind(kind: string) {
    setKind(this.site, kind);
  }

  get name(): string | undefined {
    return this.site.name;
  }

  get label(): string | undefined {
    return labelOf(this.site);
  }

  get line(): number {
    return this.site.location.line;
  }

  get text(): string {
    return sourceOf(this.site.file, this.site.call);
  }

  attributes(): string[] {
    return attributeNames(this.site);
  }

  get(attribute: string): Value | undefined {
    const value = attributeSlot(this.site, attribute).read();
    return value && toValue(this.site.file, value);
  }

  set(attribute: string, value: Value): void {
    this.edit(() => fill(attributeSlot(this.site, attribute), toCode(value)));
  }

  unset(attribute: string): void {
    this.edit(() => removeAttribute(this.site, attribute));
  }

  items(attribute: string, condition?: string): string[] {
    return this.slots(attribute, condition).flatMap((slot) => {
      return stringsIn(slot.read(), "all").map(({ value }) => value);
    });
  }

  files(attribute: string): string[] {
    const value = attributeSlot(this.site, attribute).read();
    const matched = [...expressionsIn(value ? [value] : [])].flatMap((node) => {
      return node.kind === "call" && calleeName(node) === "glob" ? this.expand(node) : [];
    });
    return [...new Set([...this.items(attribute), ...matched])];
  }

  add(attribute: string, items: readonly string[], condition?: string): void {
    const { site } = this;
    const values = checkItems(items).map((item) => shorten(item, site.package));
    const placement = isSortable(site.kind, attribute) ? inOrder : atEnd;
    if (condition !== undefined) addToBranch(site, attribute, condition, values, placement);
    else
      addItems(
        attributeSlot(site, attribute),
        values.map((value) => ({ code: stringCode(value) })),
        placement,
      );
  }

  remove(attribute: string, items: readonly string[], condition?: string): void {
    const test = isAmong(checkItems(items), this.site.package);
    this.edit(() => {
      const removed = this.slots(attribute, condition).flatMap((slot) =>
        removeStrings(slot, "all", test),
      );
      if (removed.length > 0) removeIfEmpty(this.site, attribute);
    });
  }

  comment(attribute?: string, item?: string): string | undefined {
    const { site } = this;
    const found = attribute === undefined ? undefined : findItem(site, attribute, item);
    const ofRule = attribute === undefined ? commentsOfRule(site).flat() : [];
    const comments = found ? commentsOfItem(site, itemAt(found.container, found.index)) : ofRule;
    if (comments.length === 0) return undefined;
    return comments.map(({ text }) => commentText(text)).join("\n");
  }

  setComment(text: string | null, attribute?: string, item?: string): void {
    if (text === null) this.replaceComment(text, attribute, item);
    else this.edit(() => this.replaceComment(text, attribute, item));
  }

  private replaceComment(text: string | null, attribute?: string, item?: string): void {
    const { site } = this;
    if ((text ?? undefined) === this.comment(attribute, item)) return;
    const lines = text === null ? [] : commentLines(text);
    if (attribute === undefined) {
      removeRuleComments(site);
      setCommentsAbove(site, lines);
      return;
    }
    const found = findItem(site, attribute, item);
    const what = item === undefined ? `attribute ${attribute}` : `"${item}" in ${attribute}`;
    if (!found) throw new EditError(`this rule has no ${what}`, site.location);
    const remarks =
      lines.length > 1 ? { above: lines, after: undefined } : { above: [], after: lines[0] };
    setRemarks(found.container, found.index, remarks);
  }

  delete(): void {
    const { site } = this;
    if (this.edit(() => site.draft.delete(site))) return;
    throw new EditError("cannot delete a call that is part of a larger statement", site.location);
  }

  [inspect.custom](): string {
    return this.site.isDeleted ? "<deleted rule>" : `<${[this.kind, this.label].join(" ").trim()}>`;
  }

  private edit<Result>(change: () => Result): Result {
    return keepDirectives(this.site.draft, change, this.site);
  }

  private slots(attribute: string, condition: string | undefined): Slot[] {
    const slot = attributeSlot(this.site, attribute);
    return condition === undefined ? [slot] : branchSlots(slot, condition);
  }

  private expand(call: CallExpression): string[] {
    const patterns = (name: string, position: number): string[] => {
      const positional = call.arguments.filter(({ kind }) => kind === "positional")[position];
      const argument = keywordArgument(call, name) ?? positional;
      return stringsIn(argument?.value, "plain").map(({ value }) => value);
    };
    const [include, exclude] = [patterns("include", 0), patterns("exclude", 1)];
    const found = glob(this.layout(), this.site.package, {
      include,
      exclude,
      finds: "files",
    });
    if (!found.ok) throw new EditError(found.reason, this.site.location);
    return found.value;
  }
}

/** A script in JavaScript may pass one string, whose letters would be taken for items. */
function checkItems(items: readonly string[]): readonly string[] {
  if (Array.isArray(items) && items.every((item) => typeof item === "string")) return items;
  throw new EditError(`the items must be an array of strings, not ${inspect(items)}`);
}
