import { type Label, parentPath, resolvePath } from "@deplark/bazel";
import type { LanguageView, Need, Resolution, Rule } from "@deplark/engine";
import { explain } from "./explain.ts";
import { withoutEnding } from "./files.ts";
import { searchPathOf } from "./headers.ts";
import type { CcFacts, Include } from "./imports.ts";
import { indexFinder } from "./index-files.ts";
import { likeliest, likeness, spellsOut } from "./outside.ts";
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
  ) {}

  resolve({ specifier, isAngled }: Include, rule: Rule, importer: string): Resolution {
    const written = specifier.replaceAll("\\", "/");
    if (/^(?:\w:)?\//.test(written)) return needing();
    const name = resolvePath("", written) ?? written;
    const pathsIn = (directories: readonly string[]): string[] =>
      directories.flatMap((directory) => resolvePath(directory, written) ?? []);

    const near = isAngled ? [] : pathsIn([parentPath(importer), ""]);
    const beside = this.atOneOf(near, name, rule);
    if (beside) return beside;
    if (isStandard(name)) return metBy(this.listedWith(name, rule));
    const far = pathsIn(this.searchPathOf(rule));
    const found = this.atOneOf(far, name, rule) ?? this.byName([name, ...near], name, rule);
    if (found) return found;

    const outside = this.outsideDepsOf(rule);
    const spelt = outside.filter((label) => spellsOut(label, name));
    const indexed = this.inIndex(parentPath(importer), name);
    if (indexed) return needing({ providers: indexed, alternatives: spelt });
    const paths = [...near, ...far];
    const isOnDisk = paths.some((path) => this.view.exists(path));
    if (spelt.length > 0 && !isOnDisk) return metBy(spelt);
    const holders = this.holdersBelow(paths, name, rule);
    if (holders.length > 0) return metBy(holders);
    if (!isOnDisk && isInSystemDirectory(name)) return needing();

    const unresolved = explain(this.view, this.targets, { name, paths, isAngled, importer, rule });
    if (unresolved.kind !== "unresolved" || !unresolved.isOutside) return unresolved;
    const alternatives = likeliest(outside, name).filter((label) => likeness(label, name) > 0);
    if (alternatives.length > 0) return { ...unresolved, fallback: [{ providers: [], alternatives }] };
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
    return [...this.listedBy(rule)].filter((label) => {
      const dep = this.view.rule(label);
      return dep && this.targets.headersOf(dep).has(name);
    });
  }

  /** Bazel shows the compiler only the files of rules, so a file that no library offers is passed over. */
  private atOneOf(paths: readonly string[], name: string, rule: Rule): Resolution | undefined {
    for (const file of paths) {
      if (this.targets.filesOf(rule.label).has(file)) return needing({ providers: [], file });
      const owners = this.view.exists(file) ? this.view.ownersOf(file) : [];
      const providers = owners.filter((each) => this.targets.headersOf(each).get(file) === file);
      if (providers.length > 0) return this.needOf(providers, file, rule, this.listedWith(name, rule));
    }
    return undefined;
  }

  private byName(names: readonly string[], name: string, rule: Rule): Resolution | undefined {
    const key = names.find((each) => this.view.providersOf(each).length > 0);
    if (key === undefined) return undefined;
    const all = this.view.providersOf(key);
    const fileIn = (provider: Rule): string | undefined => this.targets.headersOf(provider).get(key);
    // Of different files with one name, the compiler finds the one that the rule depends on.
    const isShared = new Set(all.map(fileIn)).size > 1;
    const isReached = ({ label }: Rule): boolean =>
      label === rule.label || this.targets.below(rule).has(label);
    const providers = isShared && all.some(isReached) ? all.filter(isReached) : all;
    const [file, another] = new Set(providers.map(fileIn));
    // The workspace may hold a copy of a library that this rule takes from another repository.
    const copies = this.outsideDepsOf(rule).filter((label) => file !== key && spellsOut(label, name));
    return this.needOf(providers, another === undefined ? file : undefined, rule, copies);
  }

  private needOf(
    owners: readonly Rule[],
    file: string | undefined,
    rule: Rule,
    others: readonly Label[],
  ): Resolution {
    const providers = owners.map(({ label }) => label);
    const wrappers = this.targets.depsOf(rule.label).filter((dep) => {
      const behind = this.targets.behind(dep);
      return !providers.includes(dep) && providers.some((label) => behind.has(label));
    });
    return needing({ providers, alternatives: [...wrappers, ...others], file });
  }

  /**
   * The targets below a rule that have a header although deplark knows no library that offers it
   * under this name. It may be private, or held by an unknown rule, or found through a flag.
   */
  private holdersBelow(paths: readonly string[], name: string, rule: Rule): Label[] {
    const isOnDisk = paths.some((path) => this.view.layout.isFile(path));
    const isMeant = (path: string): boolean =>
      paths.includes(path) || (!isOnDisk && `/${path}`.endsWith(`/${name}`));
    const holds = (label: Label): boolean =>
      [...this.targets.filesOf(label)].some(isMeant) ||
      // A `cc_proto_library` has the headers of all the `.proto` files below it.
      (name.endsWith(".pb.h") &&
        this.view.schemasOf(label).some(({ importName }) => {
          return isMeant(`${withoutEnding(importName)}.pb.h`);
        }));
    const holders = [rule.label, ...this.targets.below(rule)].filter(holds);
    const wrappers = this.targets.depsOf(rule.label).filter((dep) => {
      return holders.some((label) => this.targets.behind(dep).has(label));
    });
    return [...holders, ...wrappers];
  }
}
