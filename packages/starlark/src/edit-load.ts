import { compareModules, compareSymbols, type SymbolNames } from "./buildifier-order.ts";
import { insertStatement, type StatementPlace } from "./edit-file.ts";
import { quote } from "./literals.ts";
import { editSequence, sequenceOf } from "./sequence.ts";
import type { Splice } from "./splice.ts";
import { type Style, styleOf } from "./style.ts";
import type { LoadStatement, StarlarkFile, Statement } from "./tree.ts";

export function loadsOf(file: StarlarkFile): LoadStatement[] {
  return file.statements.filter((statement) => statement.kind === "load");
}

/** Loads a symbol where buildifier would put it, unless some load already binds that name. */
export function ensureLoad(file: StarlarkFile, module: string, symbol: string): Splice[] {
  const isBound = loadsOf(file).some(({ symbols }) =>
    symbols.some(({ local }) => local === symbol),
  );
  return isBound ? [] : addLoad(file, module, [{ local: symbol, exported: symbol }]);
}

/** Adds to a load of the module each symbol that the file does not yet load from it. */
export function addLoad(
  file: StarlarkFile,
  module: string,
  wanted: readonly SymbolNames[],
): Splice[] {
  const loads = loadsOf(file).filter((load) => load.module.value === module);
  const missing = new Map(wanted.map((symbol) => [symbol.local, symbol]));
  for (const { local } of loads.flatMap(({ symbols }) => symbols)) missing.delete(local);
  const symbols = [...missing.values()].sort(compareSymbols);
  if (symbols.length === 0) return [];

  const load = loads.at(-1);
  const style = styleOf(file, load?.call);
  if (!load) {
    const items = [quote(module, style.quote), ...symbols.map((each) => printSymbol(each, style))];
    const text = `load(${items.join(", ")})`;
    return insertStatement(file, { kind: "verbatim", text }, placeOfLoad(file, module));
  }
  const insert = symbols.map((symbol) => ({
    before: load.symbols.findLastIndex((other) => compareSymbols(other, symbol) < 0) + 2,
    text: printSymbol(symbol, style),
  }));
  const edit = { insert, remove: new Set([]), expand: false };
  return editSequence(file.text, sequenceOf(load.call), style, edit);
}

function printSymbol({ local, exported }: SymbolNames, style: Style): string {
  return (local === exported ? "" : local + style.equals) + quote(exported, style.quote);
}

function placeOfLoad({ statements }: StarlarkFile, module: string): StatementPlace {
  const body = statements.findIndex((statement) => !isHeading(statement));
  const head = body < 0 ? statements : statements.slice(0, body);
  const loads = head.filter((statement) => statement.kind === "load");
  const previous = loads.findLast((load) => compareModules(load.module.value, module) < 0);
  if (previous) return { after: previous, tight: true };
  if (loads[0]) return { before: loads[0], tight: true };
  const first = statements[body];
  return first ? { before: first } : "end";
}

/** Whether a statement belongs above the rules: a load, a docstring or `workspace()`. */
export function isHeading(statement: Statement): boolean {
  if (statement.kind !== "expression") return statement.kind === "load";
  const { expression } = statement;
  if (expression.kind !== "call") return expression.kind === "string";
  return expression.callee.kind === "identifier" && expression.callee.name === "workspace";
}
