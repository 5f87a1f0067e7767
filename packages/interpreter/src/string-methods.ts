import { type Methods, unpack } from "./builtin.ts";
import { asBool, asInt, asString, boundOf, checkSize, itemsOf } from "./conversions.ts";
import { fail } from "./errors.ts";
import { formatFields } from "./format.ts";
import { type Arguments, List, Tuple, type Value } from "./values.ts";

type Method = Methods<string>[string];

function plain(compute: (text: string) => Value): Method {
  return (text, args) => {
    unpack(args);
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

function finder(search: "indexOf" | "lastIndexOf", required: boolean): Method {
  return windowed((part, x, offset) => {
    const index = part[search](asString(x));
    if (index >= 0) return BigInt(index + offset);
    return required ? fail("substring not found") : -1n;
  });
}

function affixTest(test: "startsWith" | "endsWith"): Method {
  return windowed((part, x) => {
    return (x instanceof Tuple ? x.items : [x]).some((affix) => part[test](asString(affix)));
  });
}

function stripper(left: boolean, right: boolean): Method {
  return (text, args) => {
    const [chars = null] = unpack(args, "chars?");
    const cutset = chars === null ? undefined : asString(chars);
    const strips = (character: string): boolean =>
      cutset?.includes(character) ?? /\s/.test(character);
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

function partitioner(search: "indexOf" | "lastIndexOf"): Method {
  return (text, args) => {
    const separator = separatorOf(unpack(args, "sep")[0]);
    const index = text[search](separator);
    if (index < 0) return new Tuple(search === "indexOf" ? [text, "", ""] : ["", "", text]);
    return new Tuple([text.slice(0, index), separator, text.slice(index + separator.length)]);
  };
}

function reverse(text: string): string {
  return text.split("").reverse().join("");
}

function split(text: string, args: Arguments, orient: (text: string) => string): string[] {
  const [separator = null, limit = null] = unpack(args, "sep?", "maxsplit?");
  const most = limit === null || asInt(limit) < 0n ? Infinity : Number(limit);
  if (separator === null) {
    const subject = orient(text);
    const words = [...subject.matchAll(/\S+/g)].slice(0, most + 1);
    return words.map(({ 0: word, index }, at) => orient(at < most ? word : subject.slice(index)));
  }
  const mark = orient(separatorOf(separator));
  const parts = orient(text).split(mark);
  if (parts.length > most) parts.push(parts.splice(most).join(mark));
  return parts.map(orient);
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
    return BigInt(x === "" ? part.length + 1 : part.split(asString(x)).length - 1);
  }),
  elems: plain((text) => new List(text.split(""))),
  endswith: affixTest("endsWith"),
  find: finder("indexOf", false),
  format: formatFields,
  index: finder("indexOf", true),
  isalnum: matches(/^[\p{L}\p{Nd}]+$/u),
  isalpha: matches(/^\p{L}+$/u),
  isdigit: matches(/^\p{Nd}+$/u),
  islower: plain((text) => isCased(text) && text === text.toLowerCase()),
  isspace: matches(/^\s+$/),
  istitle: plain((text) => isCased(text) && text === title(text)),
  isupper: plain((text) => isCased(text) && text === text.toUpperCase()),
  join: (text, args) => {
    const parts = itemsOf(unpack(args, "elements")[0]).map(asString);
    checkSize(parts.reduce((size, part) => size + part.length + text.length, 0));
    return parts.join(text);
  },
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripper(true, false),
  partition: partitioner("indexOf"),
  removeprefix: (text, args) => {
    const prefix = asString(unpack(args, "prefix")[0]);
    return text.startsWith(prefix) ? text.slice(prefix.length) : text;
  },
  removesuffix: (text, args) => {
    const suffix = asString(unpack(args, "suffix")[0]);
    return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
  },
  replace: (text, args) => {
    const [old, fresh, count = -1n] = unpack(args, "old", "new", "count?");
    const replacement = asString(fresh);
    let left = asInt(count) < 0n ? Infinity : Number(count);
    return text.replaceAll(asString(old), (found) => (left-- > 0 ? replacement : found));
  },
  rfind: finder("lastIndexOf", false),
  rindex: finder("lastIndexOf", true),
  rpartition: partitioner("lastIndexOf"),
  rsplit: (text, args) => new List(split(text, args, reverse).reverse()),
  rstrip: stripper(false, true),
  split: (text, args) => new List(split(text, args, (same) => same)),
  splitlines: (text, args) => {
    const keep = asBool(unpack(args, "keepends?")[0] ?? false);
    const lines = text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
    return new List(lines.map((line) => (keep ? line : line.replace(/[\r\n]+$/, ""))));
  },
  startswith: affixTest("startsWith"),
  strip: stripper(true, true),
  title: plain(title),
  upper: plain((text) => text.toUpperCase()),
};
