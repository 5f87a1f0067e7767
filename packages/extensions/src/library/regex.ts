import { Lines } from "@deplark/engine";
import {
  type Builtin,
  fail,
  List,
  spend,
  str,
  type Thread,
  type Value,
} from "@deplark/interpreter";
import { type Matcher, RE2JS } from "re2js";
import { builtin } from "../builtin.ts";
import { expectString } from "../expect.ts";
import { positionFields } from "../needs.ts";
import { dictOf, record, strings } from "../record.ts";
import { matcherOf } from "./matcher.ts";

/** The steps charged for a match, chosen to reflect the time that making one takes. */
const STEPS_PER_MATCH = 10;
const STEPS_PER_RECORD = 40;

function scan(pattern: Value, subject: Value, thread: Thread): { matcher: Matcher; text: string } {
  const text = expectString(subject, "text", 1 / 64);
  return { matcher: matcherOf(expectString(pattern, "pattern"), text, thread), text };
}

/** Yields once for each match. It yields the same matcher each time, so read it before going on. */
function* matchesOf(matcher: Matcher, thread: Thread): Generator<Matcher> {
  while (matcher.find()) {
    thread.step(STEPS_PER_MATCH);
    yield matcher;
  }
}

function matchRecord(matcher: Matcher, lines: Lines): Value {
  spend(STEPS_PER_RECORD + 4 * matcher.groupCount());
  const groups = Array.from({ length: matcher.groupCount() }, (_, at) => matcher.group(at + 1));
  return record("match", {
    text: matcher.group(),
    groups: new List(groups),
    named: dictOf(Object.entries(matcher.getNamedGroups()), (group) => group),
    start: BigInt(matcher.start()),
    end: BigInt(matcher.end()),
    ...positionFields(lines.position(matcher.start())),
  });
}

function searching(
  name: string,
  run: (matcher: Matcher, text: string, thread: Thread) => Value,
): Builtin {
  return builtin(`regex.${name}`, ["pattern", "text"], ([pattern, subject], thread) => {
    const { matcher, text } = scan(pattern, subject, thread);
    return run(matcher, text, thread);
  });
}

/** The pieces of text between the matches, with each match replaced by the result of `between`. */
function pieces(
  { matcher, text }: ReturnType<typeof scan>,
  thread: Thread,
  between: (match: Matcher) => string[],
): string[] {
  const parts: string[] = [];
  let end = 0;
  for (const match of matchesOf(matcher, thread)) {
    parts.push(text.slice(end, match.start()), ...between(match));
    end = match.end();
  }
  return [...parts, text.slice(end)];
}

/** Fills in `$1`, `${1}`, `${name}` and `$$`. */
function expand(template: string, match: Matcher): string {
  spend(template.length / 8);
  return template.replace(/\$(?:\{(\w+)\}|(\d+)|\$)/g, (token, name?: string, digits?: string) => {
    spend(4);
    const group = name ?? digits;
    if (group === undefined) return "$";
    const index = /^\d+$/.test(group) ? Number(group) : match.pattern().namedGroups()[group];
    const isGroup = typeof index === "number" && index <= match.groupCount();
    return isGroup ? str(match.group(index) ?? "") : fail(`the pattern has no group ${token}`);
  });
}

export const REGEX_MODULE = record("regex", {
  find: searching("find", (matcher, text) => {
    if (!matcher.find()) return null;
    spend(matcher.start() / 8);
    return matchRecord(matcher, new Lines(text));
  }),
  find_all: searching("find_all", (matcher, text, thread) => {
    const lines = new Lines(text);
    spend(text.length / 8);
    return new List(Array.from(matchesOf(matcher, thread), (match) => matchRecord(match, lines)));
  }),
  matches: searching("matches", (matcher) => matcher.matches()),
  split: searching("split", (matcher, text, thread) => {
    return strings(pieces({ matcher, text }, thread, () => []));
  }),
  replace: builtin(
    "regex.replace",
    ["pattern", "text", "replacement"],
    ([pattern, text, replacement], thread) => {
      const template = expectString(replacement, "replacement");
      const fill = (match: Matcher): string[] => [thread.charge(expand(template, match))];
      return pieces(scan(pattern, text, thread), thread, fill).join("");
    },
  ),
  escape: builtin("regex.escape", ["text"], ([text]) => RE2JS.quote(expectString(text, "text", 1))),
});
