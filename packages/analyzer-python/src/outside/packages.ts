import { ancestorsOf, childPath, isWithin, type Label, makeLabel } from "@deplark/bazel";
import { clearWinner, type LanguageView, type Need, type Rule } from "@deplark/engine";
import type { Listings } from "../listings.ts";
import { GENERATOR } from "../protos.ts";
import { MANIFEST_NAME } from "../settings.ts";
import { type Hub, readHubs } from "./hubs.ts";
import { configuredLabel, fillIn, FORMS, isNamedAfter } from "./labels.ts";
import { type Manifest, readManifest } from "./manifest.ts";
import { normalize, packagesFor } from "./names.ts";

/** What a label of a hub stands for. */
export interface OutsidePackage {
  readonly hub: string;
  /** Normalized. */
  readonly name: string;
  readonly form: string;
  /** Whether a manifest lists its modules. Otherwise they are known only by the package's name. */
  readonly isListed: boolean;
}

export interface OutsideMatch {
  readonly needs: readonly Need[];
  /** How many parts of the module's name it took to find the package. */
  readonly length: number;
}

/** A package that holds a module, with its name as a manifest or a lock file spells it. */
interface Holder {
  readonly hub: string;
  readonly spelling: string;
}

/** The packages of other repositories, and the labels by which rules depend on them. */
export class OutsidePackages {
  private readonly hubs: () => readonly Hub[];
  private readonly manifestsFor: (directory: string) => readonly Manifest[];
  private readonly catalogIn: (directory: string) => ReadonlyMap<Label, OutsidePackage>;
  private readonly usageIn: (pkg: string) => readonly OutsidePackage[];
  /** For each hub that the workspace uses: how often, and in which form of label. */
  private readonly habits: () => readonly { hub: string; uses: number; form?: string }[];

  constructor(
    private readonly view: LanguageView,
    private readonly listings: Listings,
  ) {
    this.hubs = view.rememberOnce(() => readHubs(view));
    const manifestsIn = view.remember((directory: string): readonly Manifest[] => {
      const names = [
        MANIFEST_NAME.get(view.settings(directory)) ?? [],
        "gazelle_python.yaml",
      ].flat();
      const paths = names.map((name) => childPath(directory, name));
      const path = paths.find((each) => view.layout.isFile(each));
      return [(path && readManifest(view, path)) || []].flat();
    });
    this.manifestsFor = view.remember((directory: string) =>
      [...ancestorsOf(directory)].flatMap(manifestsIn),
    );
    // Directories share a catalog up to the nearest one that has settings or a manifest of its own.
    const catalogAt = view.remember((directory: string) => this.makeCatalog(directory));
    this.catalogIn = view.remember((directory: string) => {
      const settings = view.settings(directory);
      const alike = [...ancestorsOf(directory)].filter((each) => view.settings(each) === settings);
      return catalogAt(alike.find((each) => manifestsIn(each).length > 0) ?? alike.at(-1) ?? "");
    });
    this.usageIn = view.remember((pkg: string) => this.usageOf(view.rulesIn(pkg)));
    this.habits = view.summarize(
      "hubs",
      (rule) => this.usageOf([rule]),
      (usage) =>
        [...new Set(usage.map(({ hub }) => hub))].map((hub) => {
          return { hub, uses: usesIn(usage, hub), form: formAmong(usage, hub) };
        }),
    );
  }

  packageOf(label: Label, rule: Rule): OutsidePackage | undefined {
    return this.catalogIn(rule.target.package).get(label);
  }

  get isEmpty(): boolean {
    return this.hubs().every(({ packages }) => packages.size === 0);
  }

  /** Finds the package of a module: by a manifest, by a lock file, or among the rule's own deps. */
  find(parts: readonly string[], rule: Rule): OutsideMatch | undefined {
    const modules = parts.map((_, index) => parts.slice(0, index + 1).join("."));
    const runfiles = runfilesLibrary(this.view, modules);
    if (runfiles) return runfiles;
    const manifests = this.manifestsFor(rule.target.package);
    const mapped = modules.map((module) => holdersByManifest(manifests, module));
    // A manifest that lists a package without this module shows that the name is a coincidence.
    const isUnlisted = ({ spelling }: Holder): boolean =>
      !manifests.some(({ packages }) => packages.has(normalize(spelling)));
    const locked = modules.map((module) => this.holdersByName(module).filter(isUnlisted));
    // A manifest knows which package has `a.b`. By names alone `a` is the safer guess, since a
    // package `a-b` is more often an addition to `a` than a part of it.
    const exact = mapped.findLastIndex(({ length }) => length > 0);
    const index = exact >= 0 ? exact : locked.findIndex(({ length }) => length > 0);
    const holders = (exact >= 0 ? mapped : locked)[index] ?? [];
    const namesakes = this.namesakes(modules, rule);
    if (holders.length === 0) {
      const needs = [{ providers: [], alternatives: namesakes.flat() }];
      const length = namesakes.findLastIndex((labels) => labels.length > 0) + 1;
      return length > 0 ? { needs, length } : undefined;
    }

    const chosen = this.choose(holders, rule);
    const providers = chosen.flatMap((holder) => this.labelOf(holder, rule) ?? []);
    const need = {
      providers,
      requiredLoad: this.requiredLoad(providers),
      alternatives: [...this.listedAmong(holders, rule), ...namesakes.slice(index).flat()],
      callArgument: chosen[0]?.spelling,
    };
    const deeper = locked.map((each, at) => (at > index ? this.listedAmong(each, rule) : []));
    const length =
      Math.max(
        index,
        deeper.findLastIndex((labels) => labels.length > 0),
      ) + 1;
    return { needs: [need, { providers: [], alternatives: deeper.flat() }], length };
  }

  /** The needs of the packages that describe a package to a type checker, as `types-requests` does. */
  stubsFor(label: Label, rule: Rule): Need[] {
    const { hub, name } = this.packageOf(label, rule) ?? {};
    if (hub === undefined) return [];
    const names = [`types_${name}`, `stubs_${name}`, `${name}_stubs`, `${name}_types`];
    return names.flatMap((spelling) => {
      const usual = this.view.layout.parseLabel(fillIn(FORMS[0], hub, spelling), "");
      const holder = { hub, spelling };
      const provider = usual && this.packageOf(usual, rule) && this.labelOf(holder, rule);
      if (!provider) return [];
      return {
        providers: [provider],
        alternatives: this.listedAmong([holder], rule),
        callArgument: spelling,
      };
    });
  }

  private readonly holdersByName = this.view.remember((module: string): readonly Holder[] =>
    packagesFor(module).flatMap((name) =>
      this.hubs().flatMap(({ name: hub, packages }) => {
        const spelling = packages.get(name);
        return spelling === undefined ? [] : { hub, spelling };
      }),
    ),
  );

  /** For each of the modules, the rule's deps that no hub explains and that are named after it. */
  private namesakes(modules: readonly string[], rule: Rule): Label[][] {
    const unknown = this.listings.opaqueDeps(rule).filter((label) => {
      const isProto = GENERATOR.test(this.view.target(label)?.kind ?? "");
      return !isProto && this.view.broughtBy(label).size === 1 && !this.packageOf(label, rule);
    });
    return modules.map((module) => {
      // Many packages share the namespace `google`, and many repositories have it in their names.
      const names = unknown.length > 0 && module !== "google" ? packagesFor(module) : [];
      return unknown.filter((label) => isNamedAfter(label, names));
    });
  }

  /** The rule's deps on some packages, from whichever hub. */
  private listedAmong(holders: readonly Holder[], rule: Rule): Label[] {
    return this.listings.opaqueDeps(rule).filter((label) => {
      const name = this.packageOf(label, rule)?.name;
      return holders.some(({ spelling }) => normalize(spelling) === name);
    });
  }

  /**
   * Narrows the hubs that have a package to the one that the rule uses, or else its neighbours, or
   * else the one whose lock file is nearest above it, or else the one that most rules use.
   */
  private choose(holders: readonly Holder[], rule: Rule): readonly Holder[] {
    const pkg = rule.target.package;
    const scores: readonly ((hub: string) => number)[] = [
      (hub) => usesIn(this.usageOf([rule]), hub),
      (hub) => usesIn(this.usageIn(pkg), hub),
      (hub) => {
        const { directories = [] } = this.hubs().find(({ name }) => name === hub) ?? {};
        const above = directories.filter((directory) => isWithin(pkg, directory));
        return Math.max(-1, ...above.map(({ length }) => length));
      },
      (hub) => this.habits().find((each) => each.hub === hub)?.uses ?? 0,
    ];
    const firstOfEachHub = holders.filter((holder) => {
      return holders.find(({ hub }) => hub === holder.hub) === holder;
    });
    return scores.reduce((left, scoreOf) => {
      if (left.length === 1) return left;
      const best = Math.max(...left.map(({ hub }) => scoreOf(hub)));
      return left.filter(({ hub }) => scoreOf(hub) === best);
    }, firstOfEachHub);
  }

  private labelOf({ hub, spelling }: Holder, rule: Rule): Label | undefined {
    const pkg = rule.target.package;
    const usual = (): string =>
      formAmong(this.usageOf([rule]), hub) ??
      formAmong(this.usageIn(pkg), hub) ??
      this.habits().find((each) => each.hub === hub)?.form ??
      FORMS[0];
    const text =
      configuredLabel(this.view.settings(pkg), hub, spelling) ??
      fillIn(usual(), hub, normalize(spelling));
    return this.view.layout.parseLabel(text, "");
  }

  /** In an old hub, `@pypi//numpy` is only deplark's name for what `requirement("numpy")` gives. */
  private requiredLoad([label]: readonly Label[]): string | undefined {
    const hub = this.hubs().find(
      ({ name, hasAliases }) => !hasAliases && label?.startsWith(`@${name}//`),
    );
    return hub && `load("@${hub.name}//:requirements.bzl", "requirement")`;
  }

  private usageOf(rules: readonly Rule[]): OutsidePackage[] {
    return rules.flatMap((rule) =>
      this.listings.opaqueDeps(rule).flatMap((label) => this.packageOf(label, rule) ?? []),
    );
  }

  /** Every label that stands for a package in a directory. */
  private makeCatalog(directory: string): Map<Label, OutsidePackage> {
    const catalog = new Map<Label, OutsidePackage>();
    const settings = this.view.settings(directory);
    const add = (hub: string, spellings: Iterable<string>, isListed: boolean): void => {
      for (const spelling of new Set(spellings)) {
        const name = normalize(spelling);
        const put = (text: string | undefined, form: string): void => {
          const label = text && this.view.layout.parseLabel(text, "");
          if (label) catalog.set(label, { hub, name, form, isListed });
        };
        put(configuredLabel(settings, hub, spelling), FORMS[0]);
        for (const form of FORMS) put(fillIn(form, hub, name), form);
      }
    };
    for (const { name, packages } of this.hubs()) add(name, packages.values(), false);
    for (const { hub, modules } of this.manifestsFor(directory)) add(hub, modules.values(), true);
    return catalog;
  }
}

/** The library with which a program finds its runfiles is a target of rules_python itself. */
function runfilesLibrary(
  { layout }: LanguageView,
  modules: readonly string[],
): OutsideMatch | undefined {
  const index = modules.findIndex((module) => /^(?:rules_python\.)?python\.runfiles$/.test(module));
  if (index < 0) return undefined;
  const repository = layout.root.bazelDeps.get("rules_python")?.repository ?? "rules_python";
  const providers = [makeLabel("python/runfiles", "runfiles", `@${repository}`)];
  return { needs: [{ providers }], length: index + 1 };
}

/** The nearest manifest that has the module decides. */
function holdersByManifest(manifests: readonly Manifest[], module: string): Holder[] {
  const holders = manifests.flatMap(({ hub, modules }) => {
    const spelling = modules.get(module);
    return spelling === undefined ? [] : { hub, spelling };
  });
  return holders.slice(0, 1);
}

function formAmong(usage: readonly OutsidePackage[], hub: string): string | undefined {
  return clearWinner(usage.filter((each) => each.hub === hub).map(({ form }) => form));
}

function usesIn(usage: readonly OutsidePackage[], hub: string): number {
  return usage.filter((each) => each.hub === hub).length;
}
