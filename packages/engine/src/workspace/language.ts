import {
  type Diagnostic,
  type Label,
  type Layout,
  lazy,
  markUnrepeatable,
  memoize,
  type Outcome,
  type Package,
  parentPath,
  type Target,
} from "@deplark/bazel";
import type { Analyzer, Resolver } from "../contract/analyzer.ts";
import type { Conventions } from "../contract/capabilities/generation.ts";
import type { Schema } from "../contract/capabilities/schemas.ts";
import type { Facts } from "../contract/facts.ts";
import type { Resolution } from "../contract/resolution.ts";
import type { Rule } from "../contract/rule.ts";
import type { LanguageView } from "../contract/view.ts";
import { ALL, ENABLE, LANG } from "../settings/core-directives.ts";
import type { Settings } from "../settings/settings.ts";
import { HEAD_BYTES, linesOf } from "../text/source-head.ts";
import { MAX_SOURCE_BYTES, readSourceText } from "../text/source-text.ts";
import { overrideFinder } from "./overrides.ts";
import { ruleIndex } from "./rule-index.ts";
import type { Rules } from "./rules.ts";
import { outputsOf } from "./sources.ts";
import { whyUnowned } from "./why-unowned.ts";

type Index = ReadonlyMap<string, readonly Rule[]>;

function indexBy(rules: readonly Rule[], namesOf: (rule: Rule) => readonly string[]): Index {
  const index = new Map<string, Rule[]>();
  for (const rule of rules) {
    for (const name of namesOf(rule)) {
      const found = index.get(name);
      if (!found) index.set(name, [rule]);
      else if (found.at(-1) !== rule) found.push(rule);
    }
  }
  return index;
}

function filesOf({ sources, assets }: Rule): string[] {
  return sources.map(({ path }) => path).concat(assets);
}

/** An analyzer at work in one workspace: the index of its rules, and what it has read. */
export class Language implements LanguageView {
  readonly layout: Layout;
  readonly remember = memoize;
  readonly rememberOnce = lazy;
  private started: Resolver | undefined;
  private readonly causes = new Set<string>();

  constructor(
    private readonly workspace: Rules,
    readonly analyzer: Analyzer,
    private readonly languageNamed: (name: string) => Language,
  ) {
    this.layout = workspace.layout;
  }

  readonly resolver = lazy((): Resolver => {
    this.started = this.analyzer.resolver(this);
    if (this.started.isVolatile) markUnrepeatable();
    return this.started;
  });

  readonly conventions = lazy((): Conventions | undefined => this.analyzer.conventions?.(this));

  /** Whether the resolver has asked another program, so that the same files may give another plan. */
  get isVolatile(): boolean {
    return this.started?.isVolatile?.() ?? false;
  }

  /** The spelling of the language's name that messages suggest for directives. */
  get directiveName(): string {
    return this.analyzer.aliases?.[0] ?? this.analyzer.name;
  }

  /** Whether the language's rules in a directory are updated. They are providers either way. */
  isEnabled(directory: string): boolean {
    const settings = this.settings(directory);
    const only = LANG.get(settings) ?? [];
    const { name } = this.analyzer;
    const isListed = only.length === 0 || only.includes(name) || only.includes(ALL);
    return (
      isListed &&
      ENABLE.of(name, settings)[0] !== false &&
      this.workspace.isOn(this.analyzer)(settings)
    );
  }

  reads(path: string): boolean {
    return this.analyzer.extensions.some((extension) => path.endsWith(extension));
  }

  settings(directory: string): Settings {
    return this.workspace.settings(directory);
  }

  /** Resolves imports by the settings alone. The result is `undefined` where no setting applies. */
  readonly overrides = memoize((settings: Settings) => {
    return overrideFinder(this.layout, this.analyzer.name, settings);
  });

  overrideOf(specifier: string, directory: string): Resolution | undefined {
    return this.overrides(this.settings(directory))(specifier);
  }

  broughtBy(label: Label): ReadonlySet<Label> {
    return this.workspace.broughtBy(label);
  }

  readonly allTargets = lazy(() =>
    this.workspace.packages().flatMap((path) => this.package(path)?.targets ?? []),
  );

  package(path: string): Package | undefined {
    return this.workspace.package(path);
  }

  target(label: Label): Target | undefined {
    return this.workspace.target(label);
  }

  rule(label: Label): Rule | undefined {
    const rule = this.workspace.rule(label);
    return rule?.kind.language === this.analyzer.name ? rule : undefined;
  }

  readonly schemasOf = memoize((label: Label): readonly Schema[] =>
    [...this.workspace.broughtBy(label)].flatMap((each) => {
      const rule = this.workspace.rule(each);
      return (rule && this.languageNamed(rule.kind.language).resolver().schemasOf?.(rule)) ?? [];
    }),
  );

  readonly rulesIn = memoize((pkg: string): readonly Rule[] => {
    if (!this.workspace.isReached(pkg)) return [];
    return this.workspace.rulesIn(pkg).filter(({ kind }) => kind.language === this.analyzer.name);
  });

  readonly allRules = lazy(() => this.workspace.packages().flatMap((path) => this.rulesIn(path)));

  summarize<Item, Summary>(
    name: string,
    itemsOf: (rule: Rule) => readonly Item[],
    combine: (items: Item[]) => Summary,
  ): () => Summary {
    const { workspace } = this;
    const kind = `${name} of ${this.analyzer.name}`;
    const itemsIn = workspace.keeper.share(`items for ${kind}`, (pkg) =>
      this.rulesIn(pkg).flatMap(itemsOf),
    );
    const summary = workspace.keeper.share(kind, () =>
      combine(workspace.packages().flatMap((pkg) => itemsIn(pkg))),
    );
    return () => summary("");
  }

  private readonly providers = ruleIndex(
    this.workspace,
    `providers of ${this.analyzer.name}`,
    this.rulesIn,
    (rule) => this.resolver().provides?.(rule) ?? filesOf(rule),
  );

  /** The other languages of the namespace. */
  private readonly relatives = lazy((): readonly Language[] => {
    const { namespace } = this.analyzer;
    if (namespace === undefined) return [];
    return this.workspace
      .analyzers()
      .filter((each) => each.namespace === namespace && each !== this.analyzer)
      .map(({ name }) => this.languageNamed(name));
  });

  providersOf(name: string): readonly Rule[] {
    const own = this.providers(name);
    if (this.relatives().length === 0) return own;
    return [...own, ...this.relatives().flatMap((each) => each.providers(name))];
  }

  needName(name: string, rule: Rule, path: string): Resolution {
    const host = this.relatives().find(({ analyzer }) => analyzer.name === analyzer.namespace);
    const resolution = host?.resolver().resolveName?.(name, rule, path);
    if (resolution) return resolution;
    const providers = this.providersOf(name).map(({ label }) => label);
    if (providers.length === 0) return { kind: "unresolved" };
    return { kind: "resolved", needs: [{ providers }] };
  }

  private readonly ownersIn = memoize((pkg: string) => indexBy(this.rulesIn(pkg), filesOf));
  /** The rules that hold a file of another package than their own. */
  private readonly distantOwners = ruleIndex(
    this.workspace,
    `distant owners of ${this.analyzer.name}`,
    this.rulesIn,
    (rule) => filesOf(rule).filter((path) => this.layout.packageOf(path) !== rule.target.package),
  );
  private readonly outputsIn = memoize((pkg: string): ReadonlySet<string> => {
    return new Set(this.package(pkg)?.targets.flatMap(outputsOf));
  });

  ownersOf(path: string): readonly Rule[] {
    const pkg = this.layout.packageOf(path);
    return (pkg === undefined ? undefined : this.ownersIn(pkg).get(path)) ?? [];
  }

  originalOf(path: string): string | undefined {
    return this.workspace.originalOf(path);
  }

  isHidden(target: Target, from: string): boolean {
    return this.workspace.isHidden(target, from);
  }

  exists(path: string): boolean {
    if (this.layout.isFile(path)) return true;
    const pkg = this.layout.packageOf(path);
    return pkg !== undefined && (this.ownersIn(pkg).has(path) || this.outputsIn(pkg).has(path));
  }

  readonly needFile = memoize((file: string): Resolution => {
    const pkg = this.layout.packageOf(file);
    if (pkg !== undefined && this.package(pkg)?.broken) {
      return { kind: "blocked", reason: `${file} is in a package that could not be evaluated` };
    }
    let owners = this.ownersOf(file);
    if (owners.length === 0 && this.workspace.options.index !== false) {
      owners = this.distantOwners(file);
    }
    if (owners.length > 0) {
      return { kind: "resolved", needs: [{ providers: owners.map(({ label }) => label), file }] };
    }
    return { kind: "unresolved", file, ...whyUnowned(this.workspace, file, this.directiveName) };
  });

  /** With a recorder, facts are not kept here: it stores them as text, which takes far less memory. */
  read(path: string): Outcome<Facts> {
    const { recorder } = this.workspace.options;
    const isRecorded = recorder && this.isKnownByBytes(path);
    return isRecorded ? recorder.facts(this.analyzer, path) : this.readFromTree(path);
  }

  private readonly readFromTree = memoize((path: string): Outcome<Facts> => {
    const file = this.workspace.originalOf(path) ?? path;
    const head =
      this.analyzer.readHead && this.layout.tree.read(file, MAX_SOURCE_BYTES, HEAD_BYTES);
    const early = head?.ok ? this.analyzer.readHead?.(path, linesOf(head.value)) : undefined;
    if (early) return { ok: true, value: early };
    const text = readSourceText(this.layout.tree, file);
    return text.ok ? { ok: true, value: this.analyzer.read(path, text.value) } : text;
  });

  /** Whether the facts of a source follow from its bytes on disk, which is all that a recorder sees. */
  isKnownByBytes(path: string): boolean {
    // The tree may lay planned BUILD files over those on disk.
    if (this.layout.buildFile(parentPath(path)) === path) return false;
    if (this.workspace.originalOf(path) !== undefined) return false;
    // An extension may not read a file that a link brings in from outside the workspace.
    const isBuiltIn = this.analyzer.fingerprint === undefined;
    return isBuiltIn || !this.layout.tree.realPath(path)?.startsWith("../");
  }

  readonly facts = memoize((path: string): Facts | undefined => {
    const facts = this.read(path);
    return facts.ok ? facts.value : undefined;
  });

  readText(path: string): string | undefined {
    const text = readSourceText(this.layout.tree, this.workspace.originalOf(path) ?? path);
    if (text.ok) return text.value;
    this.report(text.diagnostic);
    return undefined;
  }

  report(diagnostic: Diagnostic, cause?: string): void {
    markUnrepeatable();
    if (cause !== undefined && this.causes.has(cause)) return;
    if (cause !== undefined) this.causes.add(cause);
    this.workspace.diagnostics.push(diagnostic);
  }
}
