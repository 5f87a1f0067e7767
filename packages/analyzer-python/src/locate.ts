import { ancestorsOf, childPath, isWithin, type Label, parentPath, pathFrom } from "@deplark/bazel";
import {
  type LanguageView,
  type Need,
  type Resolution,
  type Rule,
  weakNeeds,
} from "@deplark/engine";
import { explainAbsent } from "./explain.ts";
import { MOST_PARTS } from "./imports.ts";
import type { Listings } from "./listings.ts";
import type { Module, Modules } from "./modules.ts";
import type { OutsidePackages } from "./outside/packages.ts";
import type { ProtoModules } from "./protos.ts";
import type { Roots } from "./roots.ts";
import { isStandard } from "./standard-library.ts";

/** Where the name of a module leads. */
export interface Located {
  readonly resolution: Resolution;
  /** Whether it took the whole name to get there, so that its last part is no member of a module. */
  readonly isModule: boolean;
  /** Set for a package without code, from which only other modules can be imported. */
  readonly hasNoMembers?: boolean;
}

export interface Importer {
  readonly rule: Rule;
  readonly path: string;
}

/** What the workspace holds, as the resolver has indexed it. */
export interface Indexes {
  readonly listings: Listings;
  readonly roots: Roots;
  readonly modules: Modules;
  readonly protos: ProtoModules;
  readonly outside: OutsidePackages;
}

/** The longest start of a name that is a module. */
interface Hit extends Module {
  readonly length: number;
}

const resolved = (needs: readonly Need[]): Resolution => ({ kind: "resolved", needs });
const metBy = (alternatives: readonly Label[]): Resolution =>
  resolved([{ providers: [], alternatives }]);

/** Finds modules by their names, as Python would in the runfiles of a program. */
export class Locator {
  constructor(
    private readonly view: LanguageView,
    private readonly indexes: Indexes,
  ) {}

  locate(specifier: string, { rule, path }: Importer): Located {
    return this.known(rule)(path)(specifier);
  }

  private readonly known = this.view.remember((rule: Rule) =>
    this.view.remember((path: string) =>
      this.view.remember((specifier: string) => this.find(specifier, { rule, path })),
    ),
  );

  private find(specifier: string, importer: Importer): Located {
    const name = specifier.replace(/^\.+/, "");
    const level = specifier.length - name.length;
    const parts = name.split(".", MOST_PARTS).filter(Boolean);
    return level > 0 ? this.relative(level, parts, importer) : this.absolute(parts, importer);
  }

  private relative(level: number, parts: readonly string[], importer: Importer): Located {
    const directory = [...ancestorsOf(parentPath(importer.path))][level - 1];
    if (directory === undefined) {
      return {
        resolution: { kind: "unresolved", reason: "it leads out of the workspace" },
        isModule: false,
      };
    }
    const hit = this.search([directory], parts, 0);
    const root = this.indexes.roots.near(importer.rule, importer.path).find((each) => {
      return each !== directory && isWithin(directory, each);
    });
    const above = root === undefined ? [] : pathFrom(root, directory).split("/");
    const absent = explainAbsent(this.view, [directory], parts, ".".repeat(level));
    return (
      this.override(
        [...above, ...parts],
        isWhole(hit, parts) ? above.length + hit.length : 0,
        importer,
      ) ??
      this.found(hit, parts) ??
      this.namespace([directory], parts, importer.rule) ??
      this.inDeps([directory, ...parts], importer.rule) ?? {
        resolution: absent ?? { kind: "unresolved" },
        isModule: false,
      }
    );
  }

  private absolute(parts: readonly string[], importer: Importer): Located {
    const { rule, path } = importer;
    const { roots, modules, outside } = this.indexes;
    const near = roots.near(rule, path);
    const hit = this.search(near, parts, 1, path);
    const override = this.override(parts, isWhole(hit, parts) ? hit.length : 0, importer);
    if (override && (override.isModule || this.view.providersOf(parts.join("/")).length === 0)) {
      return override;
    }

    const own = this.found(hit, parts);
    const isHeld = hit?.resolution.kind === "resolved";
    if (isStandard(parts[0] ?? "") && !(own && isHeld && hit.length > 1)) {
      // A module or a backport of the same name is needed if someone has listed it.
      const backports = weakNeeds(resolved(outside.find(parts.slice(0, 1), rule)?.needs ?? []));
      return {
        resolution: resolved([...weakNeeds(own?.resolution), ...backports]),
        isModule: false,
      };
    }
    if (own && isHeld) return own;
    const listed = this.listedRules(rule);
    const offered = this.offered(parts, (name) => {
      return listed.filter((dep) => modules.offeredBy(dep).includes(name));
    });
    if (offered) return offered;

    const match = outside.find(parts, rule);
    const isLocked = match?.needs.some(({ providers }) => providers.length > 0);
    const external = match && {
      resolution: resolved(match.needs),
      isModule: match.length === parts.length,
    };
    // If the workspace has the package `a`, then `a.b` does not come from a wheel named `a`.
    if (external && isLocked && !(isHeld && hit.length >= match.length)) return external;

    const all = [...near, ...roots.far(rule, path)];
    const far =
      own ??
      this.found(this.search(all, parts, 1, path), parts) ??
      this.offered(parts, (name) => this.view.providersOf(name)) ??
      this.fromRunfiles(parts);
    if (far && !(external && far.resolution.kind === "unresolved")) {
      return external && !isLocked ? orListed(far, match.needs) : far;
    }
    if (external && !isLocked) return external;
    return (
      this.namespace(all, parts, rule) ??
      this.inDeps(parts, rule) ?? {
        resolution: explainAbsent(this.view, all, parts, "") ?? this.unknown(),
        isModule: false,
      }
    );
  }

  /** A setting for `a` covers `a.b`, unless a module of the workspace has more of the name. */
  private override(
    parts: readonly string[],
    least: number,
    { path }: Importer,
  ): Located | undefined {
    for (let length = parts.length; length >= Math.max(least, 1); length--) {
      const resolution = this.view.overrideOf(parts.slice(0, length).join("."), parentPath(path));
      if (resolution) return { resolution, isModule: length === parts.length };
    }
    return undefined;
  }

  /** A file that is named after the package which it imports does not mean itself. */
  private search(
    roots: readonly string[],
    parts: readonly string[],
    least: number,
    importer?: string,
  ): Hit | undefined {
    for (let length = parts.length; length >= least; length--) {
      for (const root of roots) {
        const path = parts.slice(0, length).reduce(childPath, root);
        const isItself = length === 1 && `${path}.py` === importer;
        const module = isItself ? undefined : this.indexes.modules.at(path);
        if (module) return { ...module, length };
      }
    }
    return undefined;
  }

  /** Bazel writes an empty `__init__.py` where there is none, so no rule needs to hold one. */
  private found(hit: Hit | undefined, parts: readonly string[]): Located | undefined {
    if (!isWhole(hit, parts) || (hit.isEmpty && hit.resolution.kind === "unresolved"))
      return undefined;
    return {
      resolution: hit.resolution,
      isModule: hit.length === parts.length,
      hasNoMembers: hit.isEmpty,
    };
  }

  /** Finds the rules that bring a module along with the root that it is found from. */
  private offered(
    parts: readonly string[],
    rulesWith: (name: string) => readonly Rule[],
  ): Located | undefined {
    for (let length = parts.length; length > 0; length--) {
      const isModule = length === parts.length;
      const name = parts.slice(0, length).join("/") + (isModule ? "" : "/*");
      const providers = rulesWith(name).map(({ label }) => label);
      if (providers.length > 0) return { resolution: resolved([{ providers }]), isModule };
    }
    return undefined;
  }

  /** The runfiles are searched too, and there the workspace is a directory with its own name. */
  private fromRunfiles([first = "", ...rest]: readonly string[]): Located | undefined {
    const isOwnName = ["_main", ...this.view.layout.root.ownNames].includes(first);
    return isOwnName ? this.found(this.search([""], rest, 1), rest) : undefined;
  }

  /** A directory without `__init__.py` is there for as long as some dep has a file in it. */
  private namespace(
    roots: readonly string[],
    parts: readonly string[],
    rule: Rule,
  ): Located | undefined {
    const { modules } = this.indexes;
    const directories = roots
      .map((root) => parts.reduce(childPath, root))
      .filter(modules.holdsSources);
    if (directories.length === 0) return undefined;
    const isInside = (path: string): boolean => directories.some((each) => isWithin(path, each));
    const holders = this.listedRules(rule).filter((dep) => modules.heldBy(dep).some(isInside));
    return {
      resolution: metBy(holders.map(({ label }) => label)),
      isModule: true,
      hasNoMembers: true,
    };
  }

  /**
   * A program may change `sys.path`, so a file of the rule or of a dep whose path ends in the name
   * will do. So will a dep whose generated code imports that module, since it brings the module along.
   */
  private inDeps(parts: readonly string[], rule: Rule): Located | undefined {
    const { modules, protos, listings } = this.indexes;
    const path = parts.filter(Boolean).join("/");
    const holders = [rule.label, ...listings.deps(rule)].filter((label) => {
      const dep = label === rule.label ? rule : this.view.rule(label);
      const held = dep ? modules.heldBy(dep) : [...protos.importedBy(label)];
      return held.some((each) => `/${each}`.endsWith(`/${path}`));
    });
    return holders.length > 0 ? { resolution: metBy(holders), isModule: true } : undefined;
  }

  private unknown(): Resolution {
    if (!this.view.layout.root.isModuleRead) {
      return { kind: "blocked", reason: "MODULE.bazel cannot be read" };
    }
    const reason = this.indexes.outside.isEmpty
      ? "no file of the workspace has that name, and no pip.parse names a lock file"
      : "no file of the workspace and no locked package has that name";
    return { kind: "unresolved", reason, isOutside: true };
  }

  private listedRules(rule: Rule): Rule[] {
    return [...this.indexes.listings.deps(rule)].flatMap((label) => this.view.rule(label) ?? []);
  }
}

/** Whether a hit accounts for a whole name. A module may make up modules below it, as `six` does. */
function isWhole(hit: Hit | undefined, parts: readonly string[]): hit is Hit {
  return hit !== undefined && (hit.length === parts.length || !hit.isPackage);
}

/** Lets the deps that are named after a module stand in for the file that was found for it. */
function orListed(located: Located, named: readonly Need[]): Located {
  if (located.resolution.kind !== "resolved") return located;
  const labels = named.flatMap(({ alternatives = [] }) => alternatives);
  const needs = located.resolution.needs.map((need) => {
    return { ...need, alternatives: [...(need.alternatives ?? []), ...labels] };
  });
  return { ...located, resolution: resolved(needs) };
}
