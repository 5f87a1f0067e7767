import { type Label, lazy, memoize } from "@deplark/bazel";
import type { Rule } from "../contract/rule.ts";
import { components } from "../graph/traverse.ts";
import { resolveImports } from "../resolve/resolve-imports.ts";
import { dependenciesOf } from "../workspace/dependencies.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Homes } from "./homes.ts";

/** A target, or a new source. A new rule is identified by its first source. */
interface Node {
  readonly imports: () => readonly Node[];
  readonly members: Node[];
  /** The path of the source, for as long as it has no rule. */
  waiting?: string | undefined;
  joined?: Node;
}

/**
 * Tracks the graph of targets while new sources are given rules, to tell which choice would make a
 * cycle.
 */
export class Placements {
  private readonly orphans: ReadonlySet<string>;
  private readonly leaders: ReadonlyMap<string, string>;

  constructor(
    private readonly workspace: Workspace,
    private readonly homes: Homes,
    orphans: readonly string[],
    /** Maps a file to its twin, which goes into the same rule. */
    readonly twins: ReadonlyMap<string, string>,
  ) {
    this.orphans = new Set(orphans);
    this.leaders = new Map([...twins].map(([path, twin]) => [twin, path]));
  }

  /**
   * Gives the file that decides where `path` goes. That is `path` itself, unless it is another
   * file's twin.
   */
  leaderOf(path: string): string {
    return this.leaders.get(path) ?? path;
  }

  /** Records that a file is in `host`. A path as `host` means the new rule of the file at that path. */
  put(path: string, host: Rule | string): void {
    const [file, rule] = [this.file(path), this.nodeOf(host)];
    file.waiting = undefined;
    if (file === rule) return;
    file.joined = rule;
    rule.members.push(file);
  }

  /**
   * Whether a file and a rule depend on each other. The file would then make a cycle in any other
   * rule.
   */
  isTied(path: string, host: Rule | string): boolean {
    const file = this.file(path);
    const component = components([file], successorsOf);
    return component.get(file) === component.get(this.nodeOf(host));
  }

  /** Whether putting a file in a rule makes a cycle that the sources themselves do not have. */
  closesCycle(path: string, host: Rule | string, takesNeighbours: boolean): boolean {
    const [file, rule] = [this.file(path), this.nodeOf(host)];
    const after = components([rule], (node) => {
      const next = successorsOf(node);
      return node === rule ? [...next, file] : node === file ? [...next, rule] : next;
    });
    const cycle = after.get(rule);
    const between = [...after.keys()].filter((node) => {
      if (after.get(node) !== cycle || node === file || node === rule) return false;
      // A neighbour that has no rule yet will join the same rule later.
      return !(
        takesNeighbours &&
        node.waiting &&
        this.placeOf(node.waiting) === this.placeOf(path)
      );
    });
    if (between.length === 0) return false;
    const before = components([file, rule], successorsOf);
    return between.some((node) => {
      const own = before.get(node);
      return own !== before.get(rule) && !(node.waiting && own === before.get(file));
    });
  }

  private readonly placeOf = memoize((path: string): string => {
    const directory = this.homes.directoryOf(path);
    const home = this.homes.of(path, directory, directory);
    return home && !home.onlyIfImported ? [directory, home.kind, home.name].join(" ") : path;
  });

  private nodeOf(host: Rule | string): Node {
    return typeof host === "string" ? this.file(host) : this.target(host.label);
  }

  private readonly file = memoize((path: string): Node => {
    const imports = lazy(() => {
      const rule = this.homes.standIn(path);
      return [path, this.twins.get(path) ?? []]
        .flat()
        .flatMap((each) => this.importsOf(rule, each));
    });
    return { imports, members: [], waiting: path };
  });

  private readonly target = memoize((label: Label): Node => {
    const imports = lazy(() => {
      const target = this.workspace.target(label);
      const rule = this.homes.language.rule(label);
      const listed = target ? dependenciesOf(this.workspace, target) : [];
      const sources = rule?.sources.filter(({ isOnDisk }) => isOnDisk) ?? [];
      return [
        ...listed.map(this.target),
        ...sources.flatMap(({ path }) => this.importsOf(rule, path)),
      ];
    });
    return { imports, members: [] };
  });

  private importsOf(rule: Rule | undefined, path: string): Node[] {
    if (!rule) return [];
    return resolveImports(this.homes.language, rule, path).flatMap(({ resolution }) => {
      if (resolution.kind === "resolved") {
        return resolution.needs.flatMap(({ providers, file }) => {
          const isData = providers.length === 0 && file !== undefined && this.homes.isData(file);
          return isData ? [this.file(file)] : providers.map(this.target);
        });
      }
      const file = resolution.kind === "unresolved" ? resolution.file : undefined;
      return file !== undefined && this.orphans.has(file) ? [this.file(this.leaderOf(file))] : [];
    });
  }
}

function successorsOf(node: Node): Set<Node> {
  const next = new Set<Node>();
  for (const member of [node, ...node.members]) {
    for (const each of member.imports()) next.add(each.joined ?? each);
  }
  return next;
}
