import { type Label, makeLabel } from "@deplark/bazel";
import { Invalid, type LanguageView, type PlatformTable, type Restriction } from "@deplark/engine";
import { type Constraint, holds, parseConstraint, tagsIn } from "./constraint.ts";
import {
  BAZEL_ONLY,
  keyedPlatforms,
  NEVER,
  type Platform,
  platformTag,
  tagsOfName,
} from "./platforms.ts";
import { findRulesGo } from "./rules-go.ts";

export interface Restrictions {
  table(): PlatformTable;
  /** Says where a file with a constraint is compiled. `tags` are those that some builds set. */
  of(
    path: string,
    constraint: string | undefined,
    tags: readonly string[],
  ): Restriction | undefined;
}

/** Tags that the toolchain sets in some builds and not in others. */
const VARYING = /^(?:cgo|gc|msan|purego|race|goexperiment\..*|go\d\.\d+)$/;

const nameOf = ({ os, arch }: Platform): string => `${os}_${arch}`;

/** How a platform is named by the keys of each family. */
const FAMILIES = [({ os }: Platform) => os, ({ arch }: Platform) => arch, nameOf] as const;

/** Joins a file's own constraint with the tags of its name. It is empty if there are neither. */
export function wholeConstraint(tags: readonly string[], constraint: string | undefined): string {
  return (constraint === undefined ? tags : [...tags, `(${constraint})`]).join("&&");
}

/** A name such as `x_wasip1.go` restricts nothing, since only a plain dep can reach that platform. */
const hasKey = (tag: string): boolean =>
  tag === NEVER || keyedPlatforms().some(({ os, arch }) => tag === os || tag === arch);

export function createRestrictions(view: LanguageView): Restrictions {
  const rulesGo = view.rememberOnce(() => findRulesGo(view.layout));
  const keyOf = (name: string): Label => makeLabel("go/platform", name, rulesGo().repository);
  const platforms = view.rememberOnce(() =>
    keyedPlatforms().filter(({ os }) => rulesGo().hasNewerKeys || !BAZEL_ONLY.includes(os)),
  );

  const table = view.rememberOnce((): PlatformTable => {
    const families = FAMILIES.map((keyName) => {
      const keys = new Map<Label, string[]>();
      for (const platform of platforms()) {
        const key = keyOf(keyName(platform));
        keys.set(key, [...(keys.get(key) ?? []), nameOf(platform)]);
      }
      return keys;
    });
    const optional = platforms().filter(({ os }) => BAZEL_ONLY.includes(os));
    return { families, optional: new Set(optional.map(nameOf)) };
  });

  function restrict(constraint: Constraint, tags: readonly string[]): Restriction | undefined {
    // Gazelle does not let `solaris` stand for illumos. A dep is written where it would write one.
    const isNeeded = (platform: Platform): boolean =>
      holds(constraint, (tag) => {
        if (tag === "solaris") return platform.os === tag;
        const mayBeSet = VARYING.test(tag) || tags.includes(tag);
        return platformTag(platform, tag) ?? (mayBeSet ? undefined : false);
      });
    const isPossible = (platform: Platform): boolean =>
      isNeeded(platform) || holds(constraint, (tag) => platformTag(platform, tag));

    const named = tagsIn(constraint);
    const byOs = platforms().some(({ os }) => named.includes(os) || named.includes("unix"));
    const byArch = platforms().some(({ arch }) => named.includes(arch));
    const needed = platforms().filter(isNeeded);
    if (!byOs && !byArch && needed.length > 0) return undefined;
    const keyName = FAMILIES[byOs && byArch ? 2 : byOs ? 0 : 1];
    return {
      keys: [...new Set(needed.map(keyName))].map(keyOf),
      possible: new Set(platforms().filter(isPossible).map(nameOf)),
    };
  }

  /** The key is a constraint and some tags, each on a line. */
  const remembered = view.remember((key: string): Restriction | undefined => {
    const [text = "", ...tags] = key.split("\n");
    const constraint = parseConstraint(text);
    return constraint instanceof Invalid ? undefined : restrict(constraint, tags);
  });

  return {
    table,
    of(path, constraint, tags) {
      const whole = wholeConstraint(tagsOfName(path).filter(hasKey), constraint);
      return whole === "" ? undefined : remembered([whole, ...tags].join("\n"));
    },
  };
}
