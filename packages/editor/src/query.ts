import {
  type Expression,
  isKeyword,
  loadsOf,
  type LoadStatement,
  selectDict,
  sourceOf,
  termsOf,
} from "@deplark/starlark";
import type { Draft } from "./draft.ts";
import { EditError } from "./edit-error.ts";
import { isSameLabel } from "./labels.ts";
import { labelOf, selectRules, wildcard } from "./select-rules.ts";
import type { Match } from "./types.ts";
import { toValue } from "./values.ts";
import { isRecursive, splitTarget } from "./workspace.ts";

type Step =
  | {
      readonly kind: "attribute" | "key";
      readonly name: string;
      readonly matches: (name: string) => boolean;
    }
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "every" };

export interface Query {
  readonly selector: string;
  readonly steps: readonly Step[];
}

const STEP = /(?:^|\.)([\p{L}\p{Nd}_*?]+)|\[(?:"([^"]*)"|'([^']*)'|([^\]"']+))\]/uy;

/** Like `splitTarget`, but a file, a directory or a `/...` alone means all its rules. */
export function splitQueryTargets(targets: string): { place: string; selector: string } {
  const { place, selector = "*" } = splitTarget(targets);
  const isWhole =
    place === targets && (isRecursive(place) || /\b(BUILD|\.bazel|\.bzl)$/.test(place));
  return { place, selector: isWhole ? "*" : selector };
}

/** Reads a path such as `deps[0]`, `env[HOME]` or `srcs.exclude[*]`. */
export function parseQuery(selector: string, path: string): Query {
  const steps: Step[] = [];
  for (let at = 0; at < path.length; at = STEP.lastIndex) {
    STEP.lastIndex = at;
    const match = STEP.exec(path);
    if (!match) {
      const forms = "a step is .attribute, [index], [key] or [*]";
      throw new EditError(`cannot read the path "${path}" at "${path.slice(at)}": ${forms}`);
    }
    const [, attribute, double, single, bare] = match;
    const name = attribute ?? double ?? single ?? bare ?? "";
    const matches = (attribute ?? bare) ? wildcard(name) : (key: string): boolean => key === name;
    if (bare === "*") steps.push({ kind: "every" });
    else if (/^-?\d+$/.test(bare ?? "")) steps.push({ kind: "index", index: Number(bare) });
    else steps.push({ kind: attribute ? "attribute" : "key", name, matches });
  }
  return { selector: selector.replace(/^:/, ""), steps };
}

export function query(draft: Draft, { selector, steps }: Query): Match[] {
  const file = draft.refresh();
  const follow = (nodes: readonly Expression[], path: readonly Step[]): readonly Expression[] =>
    path.reduce((found, step) => found.flatMap((node) => take(node, step, draft.package)), nodes);
  const describe = (node: Expression, kind: string, label: string | null): Match => ({
    file: file.path,
    label,
    kind,
    start: file.lines.position(node.start),
    end: file.lines.position(node.end),
    text: sourceOf(file, node),
    value: toValue(file, node),
  });

  if (selector === "%load") {
    return loadsOf(file)
      .flatMap((load) => follow(...enterLoad(load, steps)))
      .map((node) => describe(node, "load", null));
  }
  return selectRules(draft, selector).flatMap((site) =>
    follow([site.call], steps).map((node) => describe(node, site.kind, labelOf(site) ?? null)),
  );
}

/** Treats a load as a rule with two attributes: `module`, and the list `symbols`. */
function enterLoad(
  { call, module }: LoadStatement,
  steps: readonly Step[],
): [readonly Expression[], readonly Step[]] {
  const [first, ...rest] = steps;
  const name = first?.kind === "attribute" ? first.name : undefined;
  if (name === "module") return [[module], rest];
  if (name !== "symbols") return [[call], steps];
  const items = call.arguments.slice(1).map(({ value }) => value);
  return rest.length === 0
    ? [items, []]
    : [[{ kind: "list", start: call.open, end: call.end, items }], rest];
}

/** A step sees through `+`, parentheses and `select()`. */
function take(node: Expression, step: Step, pkg: string): readonly Expression[] {
  const terms = termsOf(node).map((term) => selectDict(term) ?? term);
  const entries = terms.flatMap((term) => (term.kind === "dict" ? term.entries : []));
  const calls = terms.filter((term) => term.kind === "call");
  if (step.kind === "attribute" || step.kind === "key") {
    const isKey = (key: string): boolean => step.matches(key) || isSameLabel(key, step.name, pkg);
    const named =
      step.kind === "key"
        ? entries.filter(({ key }) => key.kind === "string" && isKey(key.value))
        : calls
            .flatMap((call) => call.arguments.filter(isKeyword))
            .filter(({ name }) => step.matches(name.name));
    return named.map(({ value }) => value);
  }
  const lists = terms.filter((term) => term.kind === "list" || term.kind === "tuple");
  const positional = calls.flatMap((call) =>
    call.arguments.filter(({ kind }) => kind === "positional"),
  );
  const items =
    lists.length > 0
      ? lists.flatMap((list) => list.items)
      : [...entries, ...positional].map(({ value }) => value);
  return "index" in step ? items.filter((item) => item === items.at(step.index)) : items;
}
