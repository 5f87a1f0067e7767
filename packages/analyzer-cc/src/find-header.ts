import { baseName, type Label, makeLabel, parentPath, resolvePath } from "@deplark/bazel";
import {
  closure,
  labelsIn,
  type LanguageView,
  type Need,
  type Resolution,
  type Rule,
} from "@deplark/engine";
import { groupBy } from "./group-by.ts";
import { explain } from "./explain.ts";
import { withoutEnding } from "./files.ts";
import { hasUnknownPrefix, searchPathOf } from "./headers.ts";
import type { CcFacts, Include } from "./imports.ts";
import { indexFinder } from "./index-files.ts";
import type { OutsideLabels } from "./outside.ts";
import { isInSystemDirectory, isStandard } from "./standard-headers.ts";
import type { Targets } from "./targets.ts";

const needing = (...needs: Need[]): Resolution => ({ kind: "resolved", needs });

/** Any of the labels satisfies the include, and none of them is added. */
const metBy = (labels: readonly Label[]): Resolution =>
  labels.length > 0 ? needing({ providers: [], alternatives: labels }) : needing();

/** Finds the targets that provide an include, in the order in which the compiler would look. */
export class HeaderFinder {
  private readonly inIndex = indexFinder(this.view);

  constructor(
    private readonly view: LanguageView<CcFacts>,
    private readonly targets: Targets,
    private readonly outside: OutsideLabels,
  ) {}

  resolve({ specifier, isAngled }: Include, rule: Rule, importer: string): Resolution {
    return this.resolverFor(rule)(parentPath(importer))(isAngled)(specifier);
  }

  /** The files of a rule share most of their includes, and a run asks about each several times. */
  private readonly resolverFor = this.view.remember((rule: Rule) =>
    this.view.remember((directory: string) =>
      this.view.remember((isAngled: boolean) =>
        this.view.remember((specifier: string) => this.find(specifier, isAngled, rule, directory)),
      ),
    ),
  );

  private find(specifier: string, isAngled: boolean, rule: Rule, directory: string): Resolution {
    const written = specifier.replaceAll("\\", "/");
    if (/^(?:\w:)?\//.test(written)) return needing();
    const name = resolvePath("", written) ?? written;
    const pathsIn = (directories: readonly string[]): string[] =>
      directories.map((each) => resolvePath(each, written)).filter((path) => path !== undefined);

    const near = isAngled ? [] : pathsIn([directory, ""]);
    const beside = this.atOneOf(near, name, rule);
    if (beside) return beside;
    const far = pathsIn(this.searchPathOf(rule));
    if (isStandard(name)) {
      // `"error.h"` may well mean a header of the workspace, whose library must then stay.
      return metBy(isAngled ? this.listedWith(name, rule) : this.holdersBelow(far, name, rule));
    }
    const found = this.atOneOf(far, name, rule) ?? this.byName([name, ...near], name, rule);
    if (found) return found;

    const foreign = this.outsideDepsOf(rule);
    const spelt = foreign.filter((label) => this.outside.spellsOut(label, name));
    const indexed = this.inIndex(directory, name);
    if (indexed) return needing({ providers: indexed, alternatives: spelt });
    const paths = [...near, ...far];
    const isOnDisk = paths.some((path) => this.view.exists(path));
    if (spelt.length > 0 && !isOnDisk) return metBy(spelt);
    // A wrapper named `png.h` includes `<png.h>` from elsewhere, and not from its own rule.
    const holders = this.holdersBelow(paths, name, rule).filter(
      (label) => !isAngled || label !== rule.label,
    );
    if (holders.length > 0) return metBy(holders);
    if (!isOnDisk && isInSystemDirectory(name)) return needing();

    const unresolved = explain(this.view, this.targets, { name, paths, isAngled, directory, rule });
    if (unresolved.kind !== "unresolved" || !unresolved.isOutside) return unresolved;
    const alternatives = this.outside
      .likeliest(foreign, name)
      .filter((label) => this.outside.resembles(label, name));
    if (alternatives.length > 0)
      return { ...unresolved, fallback: [{ providers: [], alternatives }] };
    // The compiler may find `<name>` among the libraries that are installed on the machine.
    return isAngled ? { ...unresolved, fallback: [] } : unresolved;
  }

  private readonly searchPathOf = this.view.remember(searchPathOf);

  /** The labels that the deps of a rule stand for. */
  private readonly listedBy = this.view.remember((rule: Rule): ReadonlySet<Label> => {
    const deps = this.targets.depsOf(rule.label);
    return new Set(deps.flatMap((dep) => [...this.targets.behind(dep)]));
  });

  private readonly outsideDepsOf = this.view.remember((rule: Rule): readonly Label[] =>
    [...this.listedBy(rule)].filter((label) => label.startsWith("@")),
  );

  /** The listed libraries that have a header of this name. */
  private listedWith(name: string, rule: Rule): Label[] {
    return this.headersListedBy(rule)
      .filter(({ headers }) => headers.has(name))
      .map(({ label }) => label);
  }

  private readonly headersListedBy = this.view.remember((rule: Rule) =>
    [...this.listedBy(rule)].flatMap((label) => {
      const dep = this.view.rule(label);
      return dep ? { label, headers: this.targets.headersOf(dep) } : [];
    }),
  );

  /** Bazel shows the compiler only the files of rules, so a file that no library offers is passed over. */
  private atOneOf(paths: readonly string[], name: string, rule: Rule): Resolution | undefined {
    for (const file of paths) {
      if (this.targets.filesOf(rule.label).has(file)) return needing({ providers: [], file });
      const owners = this.view.exists(file) ? this.view.ownersOf(file) : [];
      const providers = owners.filter((each) => this.targets.headersOf(each).get(file) === file);
      if (providers.length > 0)
        return this.needOf(providers, file, rule, this.listedWith(name, rule));
    }
    return undefined;
  }

  private byName(names: readonly string[], name: string, rule: Rule): Resolution | undefined {
    const key = names.find((each) => this.view.providersOf(each).length > 0);
    if (key === undefined) return undefined;
    const all = this.view.providersOf(key);
    const fileIn = (provider: Rule): string | undefined =>
      this.targets.headersOf(provider).get(key);
    // Of different files with one name, the compiler finds the one that the rule depends on.
    const isShared = new Set(all.map(fileIn)).size > 1;
    const isReached = ({ label }: Rule): boolean =>
      label === rule.label || this.targets.below(rule).has(label);
    const providers = isShared && all.some(isReached) ? all.filter(isReached) : all;
    const [file, another] = new Set(providers.map(fileIn));
    // The workspace may hold a copy of a library that this rule takes from another repository.
    const copies = this.outsideDepsOf(rule).filter(
      (label) => file !== key && this.outside.spellsOut(label, name),
    );
    return this.needOf(providers, another === undefined ? file : undefined, rule, copies);
  }

  private needOf(
    owners: readonly Rule[],
    file: string | undefined,
    rule: Rule,
    others: readonly Label[],
  ): Resolution {
    const labels = owners.map(({ label }) => label);
    const providers = [...new Set(owners.map((owner) => this.frontOf(owner, rule)))];
    const alternatives = [...labels, ...this.wrappersOf(labels, rule), ...others];
    const isPassedOn =
      providers.every(
        (label) => this.isHiddenFrom(label, rule) && !this.listedBy(rule).has(label),
      ) && labels.some((label) => this.reachedBy(rule).has(label));
    return needing({ providers: isPassedOn ? [] : providers, alternatives, file });
  }

  private isHiddenFrom(label: Label, rule: Rule): boolean {
    const target = this.view.target(label);
    return target !== undefined && this.view.isHidden(target, rule.target.package);
  }

  /** The targets whose headers a rule gets from its deps. `implementation_deps` pass none on. */
  private readonly reachedBy = this.view.remember((rule: Rule): ReadonlySet<Label> =>
    closure(this.targets.depsOf(rule.label), (label) => {
      const target = this.view.target(label);
      return target?.attributes.implementation_deps == null
        ? this.targets.depsOf(label)
        : labelsIn(this.view.layout, target, ["deps"]);
    }),
  );

  /** A macro may wrap its library in a target of an unknown kind, which has the call's name. */
  private frontOf({ label, target }: Rule, importer: Rule): Label {
    const { name = target.name } = target.call;
    if (name === target.name || target.call === importer.target.call) return label;
    const named = makeLabel(target.package, name);
    return !this.view.rule(named) && this.targets.behind(named).has(label) ? named : label;
  }

  /** The deps of a rule that stand for one of some targets. */
  private wrappersOf(labels: readonly Label[], rule: Rule): Label[] {
    return this.wrappersListedBy(rule).filter((dep) => {
      return labels.some((label) => this.targets.behind(dep).has(label));
    });
  }

  private readonly wrappersListedBy = this.view.remember((rule: Rule) =>
    this.targets.depsOf(rule.label).filter((dep) => this.targets.behind(dep).size > 1),
  );

  /**
   * The targets below a rule that have a header although deplark knows no library that offers it
   * under this name. It may be private, or held by an unknown rule, or found through a flag.
   */
  private holdersBelow(paths: readonly string[], name: string, rule: Rule): Label[] {
    const isOnDisk = paths.some((path) => this.view.layout.isFile(path));
    const isMeant = (path: string): boolean =>
      paths.includes(path) || (!isOnDisk && `/${path}`.endsWith(`/${name}`));
    const isRenamed = (label: Label): boolean => {
      const holder = this.view.rule(label);
      return !isOnDisk && holder !== undefined && hasUnknownPrefix(holder);
    };
    const holders = (this.namesakes().get(baseName(name)) ?? [])
      .filter(({ label, path }) => isMeant(path) || isRenamed(label))
      .map(({ label }) => label)
      .filter((label) => label === rule.label || this.targets.below(rule).has(label));
    return [...holders, ...this.wrappersOf(holders, rule)];
  }

  /** The files of all rules, and of all targets below them, by the last part of their paths. */
  private readonly namesakes = this.view.rememberOnce(() => {
    const files = [...this.targets.all()].flatMap((label) => {
      // A `cc_proto_library` has the headers of all the `.proto` files below it.
      const generated = this.view
        .schemasOf(label)
        .map((each) => `${withoutEnding(each.importName)}.pb.h`);
      return [...this.targets.filesOf(label), ...generated].map((path) => ({ label, path }));
    });
    return groupBy(files, ({ path }) => baseName(path));
  });
}
