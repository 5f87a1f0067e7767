import { memoize, parseStarlark, type Target } from "@deplark/bazel";
import { clearWinner, ROUTE, type Workspace } from "@deplark/engine";
import { callAt, keywordArgument, termsOf } from "@deplark/starlark";

/** The kind under which `route` knows all providers that have no route of their own. */
const ANY = "*";

/** A label in one argument of a macro, where another argument could have held it too. */
interface Placement {
  readonly macro: string;
  readonly providerKind: string;
  readonly argument: string;
  /** The argument that deplark would choose without a `route` setting. */
  readonly byDefault: string;
}

/**
 * Infers the `route` settings that send each new dep to the argument where deps of its kind are
 * now.
 */
export function inferRoutes(workspace: Workspace): string[][] {
  const placements = workspace.directories().flatMap((path) => placementsIn(workspace, path));
  return sortedSet(placements.map(({ macro }) => macro)).flatMap((macro) => {
    const own = placements.filter((placement) => placement.macro === macro);
    const usual = (kind: string): string | undefined =>
      clearWinner(own.flatMap((each) => (each.providerKind === kind ? [each.argument] : [])));
    const byDefault = own[0]?.byDefault;
    const fallback = usual(ANY) ?? byDefault;
    return sortedSet(own.map(({ providerKind }) => providerKind)).flatMap((kind) => {
      const argument = usual(kind);
      const isCovered =
        argument === undefined || argument === (kind === ANY ? byDefault : fallback);
      return isCovered ? [] : [[ROUTE.spec.key, macro, kind, argument]];
    });
  });
}

function placementsIn(workspace: Workspace, path: string): Placement[] {
  const targets = workspace.rulesIn(path).map(({ target }) => target);
  const routed = new Set(ROUTE.all(workspace.settings(path)).map(({ macro }) => macro));
  const parse = memoize((file: string) => parseStarlark(file, workspace.buildText(file)));
  const argumentsOf = (target: Target): string[] =>
    workspace.depsParametersOf(target).map(({ argument }) => argument);

  return [...new Map(targets.map((target) => [target.call.open, target])).values()].flatMap(
    (target) => {
      const { open, callee: macro, location } = target.call;
      const names = argumentsOf(target);
      const [byDefault = ""] = names;
      // Arguments that reach different rules, as deps and test_deps do, need no route.
      const isChoice = targets.every((other) => {
        const others = other.call.open === open ? argumentsOf(other) : [];
        return others.length === 0 || others.join() === names.join();
      });
      if (names.length < 2 || !isChoice || routed.has(macro)) return [];
      const file = parse(location.file);
      const call = file.ok && callAt(file.value, open);
      return names.flatMap((argument) => {
        const value = call && keywordArgument(call, argument)?.value;
        const items = (value ? termsOf(value) : []).flatMap((term) =>
          term.kind === "list" ? term.items : [],
        );
        return items.flatMap((item) => {
          const label = item.kind === "string" && workspace.layout.parseLabel(item.value, path);
          if (!label) return [];
          const providerKind = workspace.target(label)?.call.callee ?? ANY;
          return [{ macro, providerKind, argument, byDefault }];
        });
      });
    },
  );
}

function sortedSet(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}
