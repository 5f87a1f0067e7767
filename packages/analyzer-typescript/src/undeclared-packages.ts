import { isWithin, type Label, splitLabel } from "@deplark/bazel";
import {
  labelsIn,
  type LanguageView,
  outsideDeps,
  type Resolution,
  type Rule,
} from "@deplark/engine";
import { isLocked } from "./importers.ts";
import { needing } from "./needs.ts";
import type { Npm } from "./npm.ts";
import { packageNamedBy, packageNameOf, parseLink, twinOf } from "./package-names.ts";

/** Such as `virtual:icons` and `astro:content`, which a plugin of a bundler makes up. */
const VIRTUAL = /^[a-z-]+:/;

/** The names that are usual for a repository of npm packages. */
const NPM_REPOSITORY = /(?:^|[@_-])(?:npm|yarn)(?:$|[_-])/;

/** Kinds whose targets hold no module that a source could import by a bare name. */
const NO_PACKAGES = ["ts_config", "proto_library", "ts_proto_library"];

/** Judges the imports that neither a file nor a declared package explains, by the labels in deps. */
export class UndeclaredPackages {
  constructor(
    private readonly view: LanguageView,
    private readonly npm: Npm,
  ) {}

  /** Finds a label that is named after the package, among the rule's deps or those of other rules. */
  resolve(specifier: string, rule: Rule): Resolution | undefined {
    const { target, kind } = rule;
    const name = packageNameOf(specifier);
    const names = [name, twinOf(name)];
    const fits = (label: Label): boolean =>
      names.includes(packageNamedBy(label)) && this.mayExist(label, rule);

    const listed = labelsIn(this.view.layout, target, kind.deps).filter(
      (label) => fits(label) && !this.view.rule(label),
    );
    if (listed.length > 0) return needing(listed.map((label) => ({ providers: [label] })));
    const [label, ...others] = this.packagesInUse().get(name)?.filter(fits) ?? [];
    // The rule's own way to the package may be a dep whose contents only Bazel knows.
    const hasRival = labelsIn(this.view.layout, target, kind.deps).some((dep) => {
      return !this.view.rule(dep) && this.couldProvide(dep, specifier, rule);
    });
    return label && others.length === 0 && !hasRival
      ? needing([{ providers: [label] }])
      : undefined;
  }

  /** Whether a dep that is no rule of this language could provide an import. */
  couldProvide(dep: Label, specifier: string, rule: Rule): boolean {
    if (this.isPackage(dep, rule)) {
      const name = packageNameOf(specifier);
      const isNamesake = [name, twinOf(name)].includes(packageNamedBy(dep));
      return VIRTUAL.test(specifier) || (isNamesake && this.mayExist(dep, rule));
    }
    const target = this.view.target(dep);
    // `:node_modules` has the declared packages, which are known unless no manifest is.
    if (dep.startsWith("//") && splitLabel(dep).name === "node_modules") {
      return (
        !specifier.startsWith(".") && !this.npm.importersOf(rule.target.package).some(isLocked)
      );
    }
    if (!target) return true;
    if (specifier.startsWith(".")) {
      const { out, outs, out_dirs: directories } = target.attributes;
      return directories != null || (target.kind !== "ts_config" && (out ?? outs) == null);
    }
    return !NO_PACKAGES.includes(target.kind);
  }

  /** Whether a label stands for one npm package. */
  private isPackage(label: Label, { target }: Rule): boolean {
    if (parseLink(label)) return true;
    const { repository, package: pkg } = splitLabel(label);
    if (NPM_REPOSITORY.test(repository) && pkg !== "") return true;
    return this.npm.needOf(target.package, packageNamedBy(label))?.providers[0] === label;
  }

  /** rules_js can hoist only a package that is somewhere in the lock file, and Node only looks up. */
  private mayExist(label: Label, { target }: Rule): boolean {
    const link = parseLink(label);
    if (!link || this.view.target(label)) return true;
    if (!isWithin(target.package, link.directory)) return false;
    const locks = this.npm.importersOf(link.directory).filter(isLocked);
    return locks.length === 0 || locks.some(({ source }) => this.lockedIn(source).has(link.name));
  }

  /** The keys under `packages:` have the forms `a@1.0.0`, `/a@1.0.0` and `/a/1.0.0`. */
  private readonly lockedIn = this.view.remember((lockfile: string): ReadonlySet<string> => {
    const text = this.view.readText(lockfile) ?? "";
    const keys = text.matchAll(/^ {2}['"]?\/?((?:@[^/\s]+\/)?[^/@\s]+)[@/]/gm);
    return new Set([...keys].map(([, name = ""]) => name));
  });

  /** The labels of npm packages that the workspace's rules list. */
  private readonly labelsInUse = this.view.summarize(
    "npm labels",
    (rule) =>
      outsideDeps(this.view, rule).filter(
        (label) => parseLink(label) || NPM_REPOSITORY.test(splitLabel(label).repository),
      ),
    (labels) => [...new Set(labels)].sort(),
  );

  /** The same, by the name of the package. */
  private readonly packagesInUse = this.view.rememberOnce(() => {
    const labels = new Map<string, Label[]>();
    for (const label of this.labelsInUse()) {
      const name = packageNamedBy(label);
      labels.set(name, [...(labels.get(name) ?? []), label]);
    }
    return labels;
  });
}
