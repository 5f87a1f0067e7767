import {
  addLoad,
  commentAfter,
  type LoadedSymbol,
  loadsOf,
  type LoadStatement,
  removeStatement,
  type Span,
  type SymbolNames,
} from "@deplark/starlark";
import type { Draft } from "./draft.ts";
import { EditError } from "./edit-error.ts";
import { containerOf, removeItems } from "./items.ts";
import { checkName } from "./values.ts";

/** Loads symbols, each written `name` or `local=exported`. */
export function loadSymbols(draft: Draft, module: string, symbols: readonly string[]): void {
  draft.edit(addLoad(draft.file, module, symbols.map(parseSymbol)));
}

export function parseSymbol(symbol: string): SymbolNames {
  const [local = "", exported = local] = symbol.split(/=(.*)/s);
  if (exported.startsWith("_")) throw new EditError(`${exported} is private, and cannot be loaded`);
  return { local: checkName(local), exported: checkName(exported) };
}

/**
 * Removes the symbols that pass a test, which sees them in order, and each load that is then empty.
 * `extent` says what goes with such a load; by default, the comment on its line.
 */
export function unloadSymbols(
  draft: Draft,
  test: (symbol: LoadedSymbol, load: LoadStatement) => boolean,
  extent = (load: LoadStatement): Span => {
    return { start: load.start, end: (commentAfter(draft.file, load) ?? load).end };
  },
): void {
  const doomed = loadsOf(draft.file).map((load) => {
    return load.symbols.flatMap((symbol, index) => (test(symbol, load) ? [index + 1] : []));
  });
  for (const [position, indices] of [...doomed.entries()].reverse()) {
    const find = (): LoadStatement | undefined => loadsOf(draft.file)[position];
    const load = find();
    if (load?.symbols.length === indices.length) draft.edit(removeStatement(draft, extent(load)));
    else
      removeItems(
        containerOf(draft, () => find()?.call),
        indices,
      );
  }
}
