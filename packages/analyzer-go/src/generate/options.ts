import { posix } from "node:path";
import type { DraftItem, DraftValue, Settings } from "@deplark/engine";
import { fromPlusBuild } from "../build-lines.ts";
import type { Project } from "../project.ts";
import { OPTIONS } from "../settings.ts";
import { splitQuoted } from "../split-quoted.ts";
import type { GoSource } from "./source.ts";

/** The attribute that takes the options of each verb of `#cgo`. */
const VERBS = [
  ["CFLAGS", "copts"],
  ["CPPFLAGS", "cppopts"],
  ["CXXFLAGS", "cxxopts"],
  ["LDFLAGS", "clinkopts"],
] as const;

/** The options that the settings give an attribute, since the last directive that dropped them. */
export function configuredOptions(
  attribute: keyof typeof OPTIONS,
  settings: Settings,
): DraftItem[] {
  const lists = OPTIONS[attribute].all(settings).toReversed();
  const start = lists.findLastIndex(({ length }) => length === 0) + 1;
  return lists.slice(start).flatMap((options) => options.map((text) => ({ text })));
}

/** The attributes that a rule needs because some of its sources import `C`. */
export function cgoAttributes(
  project: Project,
  directory: string,
  sources: readonly GoSource[],
): Record<string, DraftValue> {
  if (!sources.some(({ usesCgo }) => usesCgo)) return {};
  const entries = VERBS.map(([verb, attribute]) => {
    const items = [
      ...sources.flatMap((source) => optionsIn(project, directory, source, verb)),
      ...configuredOptions(attribute, project.settings(directory)),
    ];
    return [attribute, { ordered: items.sort((a, b) => (a.text < b.text ? -1 : 1)) }];
  });
  return { cgo: true, ...Object.fromEntries(entries) };
}

/** Each line `#cgo CONDITION VERB: OPTIONS` gives one item. */
function optionsIn(
  { restrictions, tagsIn }: Project,
  directory: string,
  { path, constraint, cgoLines }: GoSource,
  verb: string,
): DraftItem[] {
  return cgoLines.flatMap((line) => {
    const colon = line.indexOf(":");
    const words = line.slice(0, Math.max(colon, 0)).trim().split(/\s+/);
    const options = words.pop() === verb ? splitQuoted(line.slice(colon + 1)) : undefined;
    if (!options?.length) return [];
    const condition = words.join(" ");
    const terms = [
      constraint,
      condition && (/[&|()]/.test(condition) ? condition : fromPlusBuild(condition)),
    ];
    const both = terms.flatMap((term) => (term ? `(${term})` : [])).join("&&") || undefined;
    const text = options.map((_, index) => escape(fromRoot(options, index, directory))).join(" ");
    return { text, keys: restrictions.of(path, both, tagsIn(directory))?.keys };
  });
}

/** cgo takes the directory of an option from the source's directory, and Bazel from the root. */
function fromRoot(options: readonly string[], index: number, directory: string): string {
  const option = options[index] ?? "";
  const follows = /^-(?:[ILF]|iquote|isystem)$/.test(options[index - 1] ?? "");
  const [, flag, path] = (follows ? /^()(.*)$/s : /^(-[ILF])(.+)$/s).exec(option) ?? [];
  if (path === undefined || path.startsWith("/"))
    return option.replaceAll("${SRCDIR}", directory || ".");
  return flag + posix.join(directory, path.replaceAll("${SRCDIR}", ".")).replace(/(?<=.)\/$/, "");
}

/** Bazel splits an option as a shell would, and expands `$`. */
function escape(option: string): string {
  return option.replace(/[\\'"\s]/g, "\\$&").replace(/\$(?!\()/g, "$$$$");
}
