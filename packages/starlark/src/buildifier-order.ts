import type { LoadedSymbol } from "./tree.ts";

export type SymbolNames = Pick<LoadedSymbol, "local" | "exported">;

/** Buildifier's order for the strings of a list: files, then `:x`, `//x` and `@x`. */
export function compareEntries(a: string, b: string): number {
  const left = a.split(/[.:]/);
  const right = b.split(/[.:]/);
  const differing = left.findIndex((part, index) => index < right.length && part !== right[index]);
  return (
    phaseOf(a) - phaseOf(b) ||
    compareText(left[differing] ?? "", right[differing] ?? "") ||
    left.length - right.length ||
    compareText(a, b)
  );
}

function phaseOf(entry: string): number {
  return [":", "//", "@"].findIndex((prefix) => entry.startsWith(prefix));
}

const LEADING_ARGUMENTS = (
  "name gwt_name package_name visible_node_name size timeout testonly " +
  "src srcdir srcs out outs hdrs has_services include of baseline"
).split(" ");
const TRAILING_ARGUMENTS =
  "destdir exports runtime_deps deps implementation implements alwayslink".split(" ");

/**
 * Buildifier's order for the arguments of a rule. An argument in neither table goes between the two
 * groups, in order of name.
 */
export function compareArguments(a: string, b: string): number {
  return rankOf(a) - rankOf(b) || compareText(a, b);
}

function rankOf(name: string): number {
  const leading = LEADING_ARGUMENTS.indexOf(name);
  return leading >= 0 ? leading - LEADING_ARGUMENTS.length : TRAILING_ARGUMENTS.indexOf(name) + 1;
}

/** Buildifier's order for the symbols of a load: those with no alias first. */
export function compareSymbols(a: SymbolNames, b: SymbolNames): number {
  const isAliased = ({ local, exported }: SymbolNames): number => Number(local !== exported);
  return isAliased(a) - isAliased(b) || compareText(a.local, b.local);
}

/** Buildifier's order for loads: other repositories first, and files of this package last. */
export function compareModules(a: string, b: string): number {
  const [left, right] = [moduleKey(a), moduleKey(b)];
  return left.reduce((order, part, index) => order || compareText(part, right[index] ?? ""), 0);
}

function moduleKey(label: string): string[] {
  const [, repository = "", pkg = "\x7f", name = ""] =
    /^(?:@+([^/]*))?(?:\/\/([^:]*))?:?(.*)$/s.exec(label) ?? [];
  // Paths are compared segment by segment, and case only breaks ties.
  const segments = (path: string): string => path.toLowerCase().replaceAll("/", "\0");
  const rank = label.startsWith("@") ? "0" : "1";
  return [rank, repository, segments(pkg), pkg, segments(name), name];
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
