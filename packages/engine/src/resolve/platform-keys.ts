import type { Condition, Label } from "@deplark/bazel";
import type { PlatformTable, Restriction } from "../contract/capabilities/platforms.ts";
import type { Rule } from "../contract/rule.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Dep, Use } from "./resolved-rule.ts";

export const DEFAULT_KEY = "//conditions:default";

const NO_PLATFORMS: PlatformTable = { families: [], optional: new Set() };

/** Tells what the `select()` keys of one rule mean, as far as its language knows them. */
export class PlatformKeys {
  readonly table: PlatformTable;

  constructor(
    private readonly workspace: Workspace,
    private readonly rule: Rule,
  ) {
    const resolver = workspace.language(rule.kind.language).resolver();
    this.table = resolver.platformTable?.() ?? NO_PLATFORMS;
  }

  /** The label of a key as it is written, if the key is in the table. */
  labelOf(key: string): Label | undefined {
    const label = this.workspace.layout.parseLabel(key, this.rule.target.package);
    return label && familyOf(this.table, [label]) >= 0 ? label : undefined;
  }

  /**
   * Whether some deps are there on every platform that needs them. A dep under a key of the
   * workspace's own counts as enough, since only its author knows what the key matches.
   */
  cover(deps: readonly Dep[], { keys }: Restriction): boolean {
    const covered = new Set(this.table.optional);
    for (const { condition } of deps) {
      const platforms = condition && this.selectedBy(condition);
      if (!platforms) return true;
      for (const platform of platforms) covered.add(platform);
    }
    return platformsOf(this.table, keys).every((platform) => covered.has(platform));
  }

  /** Whether a source may be compiled in some build that a key matches. */
  overlap(key: string, { possible }: Restriction): boolean {
    return this.matchedBy(key)?.some((platform) => possible.has(platform)) ?? true;
  }

  private matchedBy(key: string): string[] | undefined {
    const label = this.labelOf(key);
    return label && platformsOf(this.table, [label]);
  }

  /** Where several keys match, Bazel takes the narrowest: `linux_arm` wins over `linux`. */
  private selectedBy({ key, keys }: Condition): string[] | undefined {
    const others = keys.filter((each) => each !== DEFAULT_KEY).map((each) => this.matchedBy(each));
    if (others.includes(undefined)) return undefined;
    const own = this.matchedBy(key) ?? [...(this.table.families.at(-1)?.values() ?? [])].flat();
    const taken = others.flatMap((other = []) => (other.length < own.length ? other : []));
    return own.filter((platform) => !taken.includes(platform));
  }
}

/** Whether an import may need a dep that stands under a `select()` key, or under none. */
export function appliesUnder(
  workspace: Workspace,
  rule: Rule,
  { restriction }: Use,
  key: string | undefined,
): boolean {
  if (!restriction || key === undefined) return true;
  return new PlatformKeys(workspace, rule).overlap(key, restriction);
}

/** The index of the family that has all the keys, or -1. */
export function familyOf({ families }: PlatformTable, keys: readonly Label[]): number {
  return families.findIndex((family) => keys.every((key) => family.has(key)));
}

function platformsOf({ families }: PlatformTable, keys: readonly Label[]): string[] {
  const platforms: string[] = [];
  for (const key of keys) for (const family of families) platforms.push(...(family.get(key) ?? []));
  return platforms;
}

/**
 * Says in the keys of one family what several keys say together. `linux` and `windows` stay as they
 * are, but `linux` and `windows_arm` become one key for each platform.
 */
export function unite(
  table: PlatformTable,
  keys: readonly Label[],
): { family: number; keys: Label[] } {
  const shared = familyOf(table, keys);
  if (shared >= 0) return { family: shared, keys: [...new Set(keys)] };
  const wanted = new Set(platformsOf(table, keys));
  const finest = [...(table.families.at(-1) ?? [])];
  return {
    family: table.families.length - 1,
    keys: finest.filter(([, [platform = ""]]) => wanted.has(platform)).map(([key]) => key),
  };
}
