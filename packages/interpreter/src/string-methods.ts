import { type Methods, unpack } from "./builtin.ts";
import { asBool, asInt, asString, boundOf, checkSize, paidItemsOf } from "./conversions.ts";
import { fail } from "./errors.ts";
import { formatFields } from "./format.ts";
import { spend, spendOnScan } from "./meter.ts";
import { findFirst, findLast, splitFirst, splitLast, standsAt } from "./search.ts";
import { type Arguments, List, Tuple, type Value } from "./values.ts";

type Method = Methods<string>[string];

type Search = (text: string, part: string) => number;

/** Makes a method without arguments, which costs `steps` for each character. */
function plain(compute: (text: string) => Value, steps = 1 / 8): Method {
  return (text, args) => {
    unpack(args);
    spend(text.length * steps);
    return compute(text);
  };
}

function matches(pattern: RegExp): Method {
  return plain((text) => pattern.test(text));
}

/** For methods of the form `S.method(x[, start[, end]])`. */
function windowed(compute: (part: string, x: Value, offset: number) => Value): Method {
  return (text, args) => {
    const [x, start, end] = unpack(args, "x", "start?", "end?");
    const offset = boundOf(start, text.length, 0);
    return compute(text.slice(offset, boundOf(end, text.length, text.length)), x, offset);
  };
}

function finder(search: Search, required: boolean): Method {
  return windowed((part, x, offset) => {
    const index = search(part, asString(x));
    if (index >= 0) return BigInt(index + offset);
    return required ? fail("substring not found") : -1n;
  });
}

function startsWith(text: string, prefix: string): boolean {
  return standsAt(text, prefix, 0);
}

function endsWith(text: string, suffix: string): boolean {
  return standsAt(text, suffix, text.length - suffix.length);
}

function affixTest(test: typeof startsWith): Method {
  return windowed((part, x) => {
    return (x instanceof Tuple ? x.items : [x]).some((affix) => test(part, asString(affix)));
  });
}

function stripper(left: boolean, right: boolean): Method {
  return (text, args) => {
    const [chars = null] = unpack(args, "chars?");
    const cutset = chars === null ? undefined : asString(chars);
    const strips = (character: string): boolean => {
      spend(1 / 2 + (cutset?.length ?? 0) / 64);
      return cutset?.includes(character) ?? /\s/.test(character);
    };
    let start = 0;
    let end = text.length;
    while (left && start < end && strips(text.charAt(start))) start++;
    while (right && start < end && strips(text.charAt(end - 1))) end--;
    return text.slice(start, end);
  };
}

function separatorOf(value: Value): string {
  return asString(value) || fail("empty separator");
}

function partitioner(search: Search): Method {
  return (text, args) => {
    const separator = separatorOf(unpack(args, "sep")[0]);
    const index = search(text, separator);
    if (index < 0) return new Tuple(search === findFirst ? [text, "", ""] : ["", "", text]);
    return new Tuple([text.slice(0, index), separator, text.slice(index + separator.length)]);
  };
}

function mostOf(limit: Value): number {
  return limit === null || asInt(limit) < 0n ? Infinity : Number(limit);
}

function matchesIn(text: string, pattern: RegExp): RegExpExecArray[] {
  spendOnScan(text.length);
  return Array.from(text.matchAll(pattern), (match) => {
    spend(4);
    return match;
  });
}

function split(text: string, args: Arguments, isFromEnd: boolean): string[] {
  const [separator = null, limit = null] = unpack(args, "sep?", "maxsplit?");
  const most = mostOf(limit);
  if (separator !== null) {
    return (isFromEnd ? splitLast : splitFirst)(text, separatorOf(separator), most);
  }
  const found = matchesIn(text, /\S+/g);
  const words = found.map(([word]) => word);
  const rest = found[isFromEnd ? found.length - most - 1 : most];
  if (!rest) return words;
  return isFromEnd
    ? [text.slice(0, rest.index + rest[0].length), ...words.slice(words.length - most)]
    : [...words.slice(0, most), text.slice(rest.index)];
}

function join(parts: readonly string[], separator: string): string {
  checkSize(parts.reduce((size, part) => size + part.length + separator.length, -separator.length));
  return parts.join(separator);
}

function title(text: string): string {
  return text.replace(/\p{L}+/gu, capitalize);
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
}

function isCased(text: string): boolean {
  return text.toLowerCase() !== text.toUpperCase();
}

export const STRING_METHODS: Methods<string> = {
  capitalize: plain(capitalize),
  count: windowed((part, x) => {
    return BigInt(x === "" ? part.length + 1 : splitFirst(part, asString(x), Infinity).length - 1);
  }),
  elems: plain((text) => new List(text.split("")), 1 / 2),
  endswith: affixTest(endsWith),
  find: finder(findFirst, false),
  format: formatFields,
  index: finder(findFirst, true),
  isalnum: matches(/^[\p{L}\p{Nd}]+$/u),
  isalpha: matches(/^\p{L}+$/u),
  isdigit: matches(/^\p{Nd}+$/u),
  islower: plain((text) => isCased(text) && text === text.toLowerCase()),
  isspace: matches(/^\s+$/),
  istitle: plain((text) => isCased(text) && text === title(text), 1),
  isupper: plain((text) => isCased(text) && text === text.toUpperCase()),
  join: (text, args) => {
    return join(paidItemsOf(unpack(args, "elements")[0], 1 / 2).map(asString), text);
  },
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripper(true, false),
  partition: partitioner(findFirst),
  removeprefix: (text, args) => {
    const prefix = asString(unpack(args, "prefix")[0]);
    return startsWith(text, prefix) ? text.slice(prefix.length) : text;
  },
  removesuffix: (text, args) => {
    const suffix = asString(unpack(args, "suffix")[0]);
    return endsWith(text, suffix) ? text.slice(0, text.length - suffix.length) : text;
  },
  replace: (text, args) => {
    const [old, fresh, count = -1n] = unpack(args, "old", "new", "count?");
    return join(splitFirst(text, asString(old), mostOf(count)), asString(fresh));
  },
  rfind: finder(findLast, false),
  rindex: finder(findLast, true),
  rpartition: partitioner(findLast),
  rsplit: (text, args) => new List(split(text, args, true)),
  rstrip: stripper(false, true),
  split: (text, args) => new List(split(text, args, false)),
  splitlines: (text, args) => {
    const keep = asBool(unpack(args, "keepends?")[0] ?? false);
    const lines = matchesIn(text, /(?=[^])([^\r\n]*)(?:\r\n|\r|\n|$)/g);
    return new List(lines.map(([whole, bare = ""]) => (keep ? whole : bare)));
  },
  startswith: affixTest(startsWith),
  strip: stripper(true, true),
  title: plain(title, 1),
  upper: plain((text) => text.toUpperCase()),
};
